import { Bit, HEAP, MAX_CONSTANT } from '@n2t/hack';
import { allocateMemory } from '@n2t/wasm';
import { FastInterpreter } from './fast-interpreter';
import { interpret, INTERPRETER_STINT } from './interpreter';
import { Jit } from './jit/jit';
import { Journal, type JumpListener } from './journal';
import { Layout } from './layout';
import { predecode, predecodeWord } from './predecode';
import { type JumpTarget, Register, State, type Stop, type WriteWatch } from './state';

export interface ComputerOptions {
  /** All agree cycle for cycle. `plain` is the definition, and the others fall back on it without WebAssembly. */
  readonly engine?: 'jit' | 'interpreter' | 'plain';
  readonly jumpTarget?: JumpTarget;
  /** Fault if the stack grows past this address. */
  readonly stackEnd?: number;
  /** Compile whatever has run once, so that small tests reach compiled code. */
  readonly eager?: boolean;
}

/** The cycles that a computer has run when each faster engine takes over. */
const AGE = { fast: 30_000, jit: 2 ** 27 };
const FAST_STINT = 2 ** 21;
/** The engines count in 32-bit integers. */
const LONGEST_RUN = 2 ** 30 - 1;

/** The Hack computer with a program in its ROM. */
export class Computer {
  readonly ram: Int16Array;
  /** PC, A and D. */
  readonly registers: Int32Array;

  private readonly state: State;
  private readonly memory: WebAssembly.Memory | undefined;
  private readonly buffer: ArrayBuffer;
  private code: Int16Array | undefined;
  private fast: FastInterpreter | undefined;
  private jit: Jit | undefined;
  private age = 0;
  private hasFloors = false;

  constructor(
    rom: Uint16Array,
    private readonly options: ComputerOptions = {},
  ) {
    if (options.engine !== 'plain') this.memory = allocateMemory(Layout.size);
    this.buffer = this.memory?.buffer ?? new ArrayBuffer(Layout.profile);
    this.state = new State(
      rom.slice(),
      options.jumpTarget ?? 'old',
      options.stackEnd ?? MAX_CONSTANT,
      this.buffer,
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

  /** Replaces what was watched before. To watch fewer addresses, and then the same again, costs nothing. */
  watchWrites({ belowHeap, addresses }: WriteWatch): void {
    const { state } = this;
    const instructions = [...belowHeap];
    const words = new Set(addresses);
    state.watched.fill(0);
    for (const address of words) state.watched[address] = 1;
    const isNew = [...words].some((address) => !state.watchable.has(address));
    if (!isNew && instructions.length === 0 && !this.hasFloors) return;
    state.watchable = words;
    state.floors.fill(0);
    for (const address of instructions) state.floors[address] = HEAP;
    this.hasFloors = instructions.length > 0;
    this.forgetCode();
  }

  /** From now on, tells the listener in order of each of these jumps that is taken. Every engine does so. */
  followJumps(addresses: Iterable<number>, listener: JumpListener): void {
    this.state.journal = new Journal(addresses, listener, this.buffer);
    this.forgetCode();
  }

  /** Runs exactly `cycles` instructions, unless something stops it first. */
  run(cycles: number): Stop {
    for (const end = this.cycles + cycles; ;) {
      const start = this.cycles;
      const stop = this.runStint(end - start);
      this.age += this.cycles - start;
      if (stop !== 'limit' || this.cycles === end) return stop;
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
    const address = state.registers[Register.A];
    const [floor, watched] = [state.floors[pc], state.watched[address]];
    state.floors[pc] = state.watched[address] = 0;
    const stop = this.stepOverBreakpoint();
    [state.floors[pc], state.watched[address]] = [floor, watched];
    return stop;
  }

  /** The address that the next instruction writes, if any. */
  nextWrite(): number | undefined {
    const word = this.state.rom[this.pc];
    return word >= Bit.compute && word & Bit.writeM ? this.registers[Register.A] : undefined;
  }

  /** Each engine costs more to start than the one before, and is started when that one has taken about as long. */
  private runStint(most: number): Stop {
    const { state, memory, age } = this;
    const { engine = 'jit', eager } = this.options;
    const code = (this.code ??= predecode(state));
    if (!memory || (age < AGE.fast && !eager))
      return interpret(state, code, Math.min(most, INTERPRETER_STINT), false);
    if (engine === 'jit' && (age >= AGE.jit || eager))
      return (this.jit ??= new Jit(state, memory, eager)).run(code, Math.min(most, LONGEST_RUN));
    return (this.fast ??= new FastInterpreter(state, memory)).run(code, Math.min(most, FAST_STINT));
  }

  private forgetCode(): void {
    this.code = undefined;
  }
}
