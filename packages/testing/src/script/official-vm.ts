import type { WatchedRun } from '@n2t/debugger';
import { HEAP, KBD, SCREEN, STACK } from '@n2t/hack';
import {
  BASE_OF,
  type Command,
  FRAME_SIZE,
  Pointer,
  printCommand,
  type Site,
  type VmInterpreter,
} from '@n2t/vm';

type Stop = ReturnType<WatchedRun['run']>;
type Range = readonly [first: number, last: number];

const THE_STACK: Range = [STACK, HEAP - 1];
const THE_HEAP: Range = [HEAP, SCREEN - 1];
const HEAP_AND_SCREEN: Range = [HEAP, KBD];

/** Steps an interpreter, and faults where the Java VM emulator does and the hardware does not. */
export class OfficialVm {
  /** The addresses that each segment may reach now. */
  private readonly ranges = { local: THE_STACK, argument: THE_STACK, this: THE_HEAP, that: HEAP_AND_SCREEN };
  /** Where each caller's locals end. */
  private readonly callers: number[] = [];
  private localsEnd = STACK;

  constructor(
    private readonly vm: VmInterpreter,
    private readonly watched: WatchedRun,
  ) {}

  run(steps: number): Stop {
    const { vm } = this;
    for (let left = steps; left > 0; left--) {
      const site = vm.siteAt(vm.pc);
      // Beyond the commands are the interpreter's own faults, such as a missing return.
      const refusal = !site
        ? 'a step past the last command'
        : vm.pc < vm.commandCount && this.refusalOf(site);
      if (refusal) {
        vm.fault = `the Java suite refuses ${refusal}`;
        return 'fault';
      }
      const sp = vm.ram[Pointer.SP];
      if (this.watched.run(1) === 'fault') return 'fault';
      // The Java emulator sets SP last, which undoes a pop to RAM[0].
      if (site?.command.kind === 'pop') vm.ram[Pointer.SP] = sp - 1;
      if (site) this.follow(site.command);
    }
    return 'limit';
  }

  private refusalOf({ command, routine }: Site): string | undefined {
    const { ram, commandCount } = this.vm;
    const sp = ram[Pointer.SP];
    const [popped, pushed] = stackUse(command);
    const [lowest, last] = [sp - popped, sp - popped + pushed];
    if (popped + pushed > 0 && !(isIn(THE_STACK, popped > 0 ? lowest : sp + 1) && isIn(THE_STACK, last)))
      return `${printCommand(command)} with SP at ${sp}: the stack is ${describe(THE_STACK)}`;

    switch (command.kind) {
      case 'function': {
        const owner = command.name.split('.')[0];
        const isOwned =
          owner === routine.file.name || this.vm.program.routines.some(({ file }) => file.name === owner);
        return isOwned ? undefined : `${command.name}, since there is no ${owner}.vm`;
      }
      case 'return': {
        const address = ram[ram[Pointer.LCL] - FRAME_SIZE];
        const isWild = this.callers.length === 0 && (address < 0 || address >= commandCount);
        return isWild ? `a return to ${address}, where there is no command` : undefined;
      }
      case 'push':
      case 'pop': {
        const { kind, segment, index } = command;
        if (segment === 'pointer') return kind === 'pop' ? refusalOfPointer(index, ram[sp - 1]) : undefined;
        if (segment === 'constant' || segment === 'static' || segment === 'temp') return undefined;
        const address = ram[Pointer[BASE_OF[segment]]] + index;
        return isIn(this.ranges[segment], address)
          ? undefined
          : `${segment} ${index}, which is RAM[${address}] and outside its segment`;
      }
      default:
        return undefined;
    }
  }

  /** Moves the ranges after a command has run. */
  private follow(command: Command): void {
    const { ranges } = this;
    const { ram } = this.vm;
    const { SP, LCL, ARG, THAT } = Pointer;
    if (command.kind === 'function') {
      this.localsEnd = ram[SP];
      ranges.local = [ram[SP] - command.localCount, ram[SP] - 1];
    } else if (command.kind === 'call') {
      this.callers.push(this.localsEnd);
      ranges.argument = [ram[ARG], ram[ARG] + command.argumentCount - 1];
    } else if (command.kind === 'pop' && command.segment === 'pointer' && command.index === 1) {
      ranges.that = [ram[THAT], KBD];
    } else if (command.kind === 'return' && this.callers.length > 0) {
      this.localsEnd = this.callers.pop() ?? STACK;
      ranges.local = [Math.max(ram[LCL], STACK), this.localsEnd - 1];
      ranges.argument = [ram[ARG], ram[LCL] - FRAME_SIZE - 1];
      ranges.that = HEAP_AND_SCREEN;
    }
  }
}

function refusalOfPointer(index: number, value: number): string | undefined {
  const [name, range, isExempt] =
    index === 0 ? ['this', THE_HEAP, value <= 0] : ['that', HEAP_AND_SCREEN, value === 0];
  return isExempt || isIn(range, value)
    ? undefined
    : `to point ${name} at ${value}, outside ${describe(range)}`;
}

function stackUse(command: Command): [popped: number, pushed: number] {
  switch (command.kind) {
    case 'push':
      return [0, 1];
    case 'arithmetic':
      return [command.operator === 'neg' || command.operator === 'not' ? 1 : 2, 1];
    case 'pop':
    case 'if-goto':
    case 'goto-table':
    case 'return':
      return [1, 0];
    case 'function':
      return [0, command.localCount];
    case 'call':
      return [0, FRAME_SIZE];
    case 'label':
    case 'goto':
      return [0, 0];
  }
}

function isIn([first, last]: Range, address: number): boolean {
  return address >= first && address <= last;
}

function describe([first, last]: Range): string {
  return `RAM[${first}] to RAM[${last}]`;
}
