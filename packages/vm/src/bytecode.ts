import type { Command, Operator } from './command';
import { BASE_OF, Pointer, TEMP_BASE } from './mapping';
import {
  addressOfStatic,
  describeMissingReturn,
  describeUndefinedCall,
  type Routine,
  type VmProgram,
} from './program';

export enum Op {
  PushConstant,
  PushFixed,
  PushBased,
  PopFixed,
  PopBased,
  Add,
  Sub,
  Neg,
  Eq,
  Gt,
  Lt,
  And,
  Or,
  Not,
  Label,
  Goto,
  IfGoto,
  GotoTable,
  Function,
  Call,
  Return,
  End,
  Fault,
}

const OPERATOR_OPS: Record<Operator, Op> = {
  add: Op.Add,
  sub: Op.Sub,
  neg: Op.Neg,
  eq: Op.Eq,
  gt: Op.Gt,
  lt: Op.Lt,
  and: Op.And,
  or: Op.Or,
  not: Op.Not,
};

export interface Site {
  readonly routine: Routine;
  readonly command: Command;
}

/**
 * A program with every name resolved. Commands are numbered as in the official emulator, labels included,
 * since test scripts see those numbers in return addresses. The end and the faults come after them.
 */
export class Bytecode {
  readonly sites: readonly Site[];
  readonly end: number;
  readonly ops: Uint8Array;
  /** A constant, an address, an index, a count of locals or a jump's target. */
  readonly operands: Int32Array;
  /** The base pointer of a segment, or a call's count of arguments. */
  readonly extras: Int32Array;
  /** The next command that is not a label. */
  readonly successors: Int32Array;
  /** The targets of each `goto-table`. */
  readonly tables: number[][] = [];
  readonly faults = new Map<number, { readonly message: string; readonly site: Site }>();
  private readonly starts = new Map<Routine, number>();
  private exitCount = 0;

  constructor(private readonly program: VmProgram) {
    const { routines } = program;
    this.sites = routines.flatMap((routine) => routine.commands.map((command) => ({ routine, command })));
    this.end = this.sites.length;
    const size = this.end + 1 + routines.length;
    this.ops = new Uint8Array(size).fill(Op.End, this.end);
    this.operands = new Int32Array(size);
    this.extras = new Int32Array(size);
    this.successors = new Int32Array(size);

    let start = 0;
    for (const routine of routines) {
      this.starts.set(routine, start);
      start += routine.commands.length;
    }
    let nextLooseCode = this.end;
    for (const routine of routines.toReversed()) {
      this.encodeRoutine(routine, routine.fallsInto === 'next file' ? nextLooseCode : this.exitOf(routine));
      if (routine.name === undefined) nextLooseCode = this.startOf(routine);
    }
  }

  startOf(routine: Routine): number {
    return this.starts.get(routine) ?? this.end;
  }

  private exitOf(routine: Routine): number {
    if (routine.fallsInto === 'end') return this.end;
    const site = this.sites[this.startOf(routine) + routine.commands.length - 1];
    const index = this.end + 1 + this.exitCount++;
    this.ops[index] = Op.Fault;
    this.faults.set(index, { message: describeMissingReturn(routine), site });
    return index;
  }

  private encodeRoutine(routine: Routine, exit: number): void {
    const start = this.startOf(routine);
    const { commands, labels } = routine;
    const after = (label: string): number => {
      const offset = (labels.get(label) ?? commands.length) + 1;
      return offset < commands.length ? start + offset : exit;
    };
    let successor = exit;
    for (let index = start + commands.length - 1; index >= start; index--) {
      [this.ops[index], this.operands[index] = 0, this.extras[index] = 0] = this.encode(index, after);
      this.successors[index] = successor;
      if (this.ops[index] !== Op.Label) successor = index;
    }
  }

  private encode(
    index: number,
    after: (label: string) => number,
  ): [op: Op, operand?: number, extra?: number] {
    const site = this.sites[index];
    const { command, routine } = site;
    switch (command.kind) {
      case 'push':
      case 'pop': {
        const [fixed, based] =
          command.kind === 'push' ? [Op.PushFixed, Op.PushBased] : [Op.PopFixed, Op.PopBased];
        switch (command.segment) {
          case 'constant':
            return [Op.PushConstant, command.index];
          case 'pointer':
            return [fixed, Pointer.THIS + command.index];
          case 'temp':
            return [fixed, TEMP_BASE + command.index];
          case 'static':
            return [fixed, addressOfStatic(this.program.statics, routine.file, command.index)];
          default:
            return [based, command.index, Pointer[BASE_OF[command.segment]]];
        }
      }
      case 'arithmetic':
        return [OPERATOR_OPS[command.operator]];
      case 'label':
        return [Op.Label];
      case 'goto':
        return [Op.Goto, after(command.name)];
      case 'if-goto':
        return [Op.IfGoto, after(command.name)];
      case 'goto-table':
        return [Op.GotoTable, this.tables.push(command.labels.map(after)) - 1, command.first];
      case 'function':
        return [Op.Function, command.localCount];
      case 'call': {
        const callee = this.program.functions.get(command.name);
        if (callee) return [Op.Call, this.startOf(callee), command.argumentCount];
        this.faults.set(index, { message: describeUndefinedCall(command.name), site });
        return [Op.Fault];
      }
      case 'return':
        return [Op.Return];
    }
  }
}
