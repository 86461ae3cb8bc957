import { Bit, HEAP, MAX_CONSTANT } from '@n2t/hack';
import { interpret, INTERPRETER_STINT } from './interpreter';
import { Jit } from './jit/jit';
import { canCompile } from './jit/module';
import { predecode, predecodeWord } from './predecode';
import { type JumpTarget, Layout, Register, State, type Stop, type WriteWatch } from './state';

export interface ComputerOptions {
  /** The two agree cycle for cycle. Without WebAssembly's tail calls, `jit` interprets too. */
  readonly engine?: 'jit' | 'interpreter';
  readonly jumpTarget?: JumpTarget;
  /** Fault if the stack grows past this address. */
  readonly stackEnd?: number;
  /** Compile whatever has run once, so that small tests reach compiled code. */
  readonly eager?: boolean;
}

const WASM_PAGE = 0x10000;
/** The engines count in 32-bit integers. */
const LONGEST_RUN = 2 ** 30 - 1;

/** The Hack computer with a program in its ROM. */
export class Computer {
  readonly ram: Int16Array;
  /** PC, A and D. */
  readonly registers: Int32Array;

  private readonly state: State;
  private readonly memory: WebAssembly.Memory | undefined;
  private code: Int16Array | undefined;
  private jit: Jit | undefined;

  constructor(
    rom: Uint16Array,
    private readonly options: ComputerOptions = {},
  ) {
    if (options.engine !== 'interpreter') this.memory = allocate();
    this.state = new State(
      rom.slice(),
      options.jumpTarget ?? 'old',
      options.stackEnd ?? MAX_CONSTANT,
      this.memory?.buffer ?? new ArrayBuffer(Layout.size),
    );
    this.ram = this.state.ram;
    this.registers = this.state.registers;
  }

  get pc(): number {
    return this.registers[Register.PC];
  }

  get cycles(): number {
    return this.state.cycles;
  }

  set cycles(cycles: number) {
    this.state.cycles = cycles;
  }

  /** Why the last run stopped with `fault`. */
  get fault(): string {
    return this.state.fault;
  }

  /** Counts for certain only under `runToJump`, or while the keyboard is watched. */
  get keyboardReads(): number {
    return this.state.keyboardReads;
  }

  /** Stop after each instruction that reads the keyboard. */
  get watchKeyboard(): boolean {
    return this.state.watchKeyboard;
  }

  set watchKeyboard(watch: boolean) {
    this.state.watchKeyboard = watch;
  }

  readRom(address: number): number {
    return this.state.rom[address];
  }

  writeRom(address: number, word: number): void {
    this.state.rom[address] = word;
    this.forgetCode();
  }

  setBreakpoint(address: number): void {
    this.state.breakpoints.add(address);
    this.forgetCode();
  }

  clearBreakpoint(address: number): void {
    this.state.breakpoints.delete(address);
    this.forgetCode();
  }

  /** Replaces what was watched before. */
  watchWrites({ belowHeap, keyboard }: WriteWatch): void {
    const { state } = this;
    state.floors.fill(0);
    for (const address of belowHeap) state.floors[address] = HEAP;
    state.watchKeyboardWrites = keyboard;
    this.jit = undefined;
  }

  /** Runs exactly `cycles` instructions, unless something stops it first. */
  run(cycles: number): Stop {
    const code = (this.code ??= predecode(this.state));
    if (this.memory) this.jit ??= new Jit(this.state, code, this.memory, this.options.eager);
    for (let left = cycles, budget; ; left -= budget) {
      budget = Math.min(left, this.jit ? LONGEST_RUN : INTERPRETER_STINT);
      const stop = this.jit ? this.jit.run(budget) : interpret(this.state, code, budget, false);
      if (stop !== 'limit' || left === budget) return stop;
    }
  }

  /** As `run`, but on the interpreter, and it also stops after a jump. */
  runToJump(cycles: number): Stop {
    return interpret(this.state, (this.code ??= predecode(this.state)), Math.min(cycles, LONGEST_RUN), true);
  }

  /** Runs the instruction at a breakpoint. */
  stepOverBreakpoint(): Stop {
    const { state, pc } = this;
    const code = (this.code ??= predecode(state));
    const breakpoint = code[pc];
    code[pc] = predecodeWord(state.rom[pc], state.jumpTarget);
    const stop = interpret(state, code, 1, true);
    code[pc] = breakpoint;
    return stop;
  }

  /** Runs the instruction whose write is watched. */
  stepOverWrite(): Stop {
    const { state, pc } = this;
    const [floor, keyboard] = [state.floors[pc], state.watchKeyboardWrites];
    [state.floors[pc], state.watchKeyboardWrites] = [0, false];
    const stop = this.stepOverBreakpoint();
    [state.floors[pc], state.watchKeyboardWrites] = [floor, keyboard];
    return stop;
  }

  /** The address that the next instruction writes, if any. */
  nextWrite(): number | undefined {
    const word = this.state.rom[this.pc];
    return word >= Bit.compute && word & Bit.writeM ? this.registers[Register.A] : undefined;
  }

  private forgetCode(): void {
    this.code = this.jit = undefined;
  }
}

function allocate(): WebAssembly.Memory | undefined {
  if (!canCompile()) return undefined;
  const pages = Layout.size / WASM_PAGE;
  try {
    return new WebAssembly.Memory({ initial: pages, maximum: pages });
  } catch {
    // It reserves gigabytes of address space, which `ulimit -v` can refuse.
    return undefined;
  }
}
