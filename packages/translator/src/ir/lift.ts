import type { Span } from '@n2t/source';
import {
  addressOfStatic,
  BASE_OF,
  type Command,
  describeMissingReturn,
  describeUndefinedCall,
  type PopCommand,
  type PushCommand,
  type Routine,
  type VmProgram,
} from '@n2t/vm';
import { memoise } from '../memoise';
import { type Block, constant, type Place, type Procedure, type Terminator } from './ir';
import { PendingStack } from './pending-stack';

/** Which segments may overlap the working stack or SP. Around an access to those, nothing is held back. */
export interface Exposure {
  /** `local` and `argument`. */
  readonly frame: boolean;
  /** `this` and `that`. */
  readonly heap: boolean;
}

/** Turns a function, or all the routines that are outside functions, into the IR. */
export function lift(routines: readonly Routine[], program: VmProgram, exposure: Exposure): Procedure {
  const [header] = routines[0].commands;
  const lifter = new Lifter(program, exposure, header.span);
  for (const routine of routines) lifter.routine(routine);
  const localCount = header.kind === 'function' ? header.localCount : 0;
  return {
    name: routines[0].name,
    localCount,
    parameters: [],
    variableCount: 0,
    blocks: lifter.blocks,
    origin: header.span,
  };
}

class Lifter {
  readonly blocks: Block[];
  private block: Block;
  private readonly stack = new PendingStack((statement) => this.block.statements.push(statement));

  constructor(
    private readonly program: VmProgram,
    private readonly exposure: Exposure,
    start: Span,
  ) {
    this.block = newBlock(start);
    this.blocks = [this.block];
  }

  routine(routine: Routine): void {
    const origin = routine.commands[routine.commands.length - 1].span;
    const blockAt = memoise((label: string) => newBlock(origin, label));
    for (const command of routine.commands) this.command(command, routine, blockAt);
    this.stack.flush(origin);
    this.block.terminator =
      routine.fallsInto === 'next function'
        ? { kind: 'fault', message: describeMissingReturn(routine), origin }
        : { kind: 'halt', origin };
  }

  private command(command: Command, routine: Routine, blockAt: (label: string) => Block): void {
    const { stack } = this;
    const origin = command.span;
    switch (command.kind) {
      case 'push':
        if (command.segment === 'constant') return stack.push(constant(command.index), origin);
        if (!this.isExposed(command)) return stack.push(this.place(command, routine), origin);
        stack.push(this.place(command, routine), origin);
        return stack.flush(origin);
      case 'pop':
        if (this.isExposed(command)) stack.flushAllButTop(origin);
        return stack.assign(this.place(command, routine), origin);
      case 'arithmetic':
        if (command.operator === 'neg' || command.operator === 'not')
          return stack.applyUnary(command.operator, origin);
        return stack.applyBinary(command.operator, origin);
      case 'label':
        return this.end({ kind: 'goto', target: blockAt(command.name), origin }, blockAt(command.name));
      case 'goto':
        return this.end({ kind: 'goto', target: blockAt(command.name), origin });
      case 'if-goto': {
        const ifFalse = newBlock(origin);
        return this.end(
          { kind: 'branch', condition: stack.pop(), ifTrue: blockAt(command.name), ifFalse, origin },
          ifFalse,
        );
      }
      case 'goto-table':
        return this.end({
          kind: 'switch',
          value: stack.pop(),
          first: command.first,
          targets: command.labels.map((name) => blockAt(name)),
          origin,
        });
      case 'call': {
        const { name: callee, argumentCount } = command;
        if (!this.program.functions.has(callee))
          return this.end({ kind: 'fault', message: describeUndefinedCall(callee), origin });
        this.block.statements.push({ kind: 'call', callee, argumentCount, pushes: stack.drain(), origin });
        return;
      }
      case 'return':
        return this.end({ kind: 'return', value: stack.pop(), origin });
      case 'function':
        return;
    }
  }

  private end(terminator: Terminator, next = newBlock(terminator.origin)): void {
    this.stack.flush(terminator.origin);
    this.block.terminator = terminator;
    this.blocks.push((this.block = next));
  }

  private place(command: PushCommand | PopCommand, { file }: Routine): Place {
    const segment = command.segment as Place['segment'];
    const index =
      segment === 'static' ? addressOfStatic(this.program.statics, file, command.index) : command.index;
    const anywhere = segment === 'this' || segment === 'that' || this.isExposed(command);
    return { kind: 'place', segment, index, anywhere, origin: command.span };
  }

  private isExposed({ segment }: PushCommand | PopCommand): boolean {
    return segment === 'this' || segment === 'that'
      ? this.exposure.heap
      : this.exposure.frame && segment in BASE_OF;
  }
}

function newBlock(origin: Span, label?: string): Block {
  return { label, statements: [], terminator: { kind: 'halt', origin } };
}
