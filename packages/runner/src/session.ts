import { Register } from '@n2t/emulator';
import { ECHOED_FUNCTIONS } from '@n2t/os';
import type { Span } from '@n2t/source';
import type { Program } from '@n2t/toolchain';
import { Echo } from './echo';
import { History } from './history';
import type { KeyAction } from './key-script';
import type { Machine } from './machine';
import { LONGEST_IDLE_TRIP, RepetitionFinder } from './repetition';
import { TappedMachine } from './tapped-machine';
import { type Target, targetFor, type TargetOptions } from './target';
import { Typist } from './typist';

export interface SessionOptions extends TargetOptions {
  /** Stop after exactly this many, unless the program ends first. */
  readonly cycles?: number;
  readonly keys?: readonly KeyAction[];
}

export type Ending =
  /** With a `period`, it has not ended: it spins in a loop of that many cycles, which changes nothing. */
  | { readonly status: 'halted'; readonly period?: number }
  | { readonly status: 'limit'; readonly reason: 'cycles' | 'keyboard' | 'interrupt' }
  | { readonly status: 'fault'; readonly message: string; readonly at: Span | undefined };

/** A finished run as plain data. The VM has no ROM, A or D, and gives 0 for them. */
export interface Summary {
  readonly status: Ending['status'];
  readonly message?: string;
  readonly reason?: string;
  readonly cycles: number;
  readonly rom: number;
  readonly A: number;
  readonly D: number;
  readonly PC: number;
  readonly text: string;
}

/** Slices grow with the run, so that looking for a halt between them costs a fixed share of the time. */
const SHORTEST_SLICE = 4096;
const LONGEST_SLICE = { hack: 2 ** 25, vm: 2 ** 21 };
/** A wait for a key may count as it waits, and so repeat only after a long time. That is looked for rarely. */
const LONG_LOOK = { firstAt: 2 ** 20, growth: 4, share: 16, most: 2 ** 27 };

/** One run of a program, a slice at a time, so that its owner can show progress, give keys and take interrupts. */
export class Session {
  readonly machine: Machine;
  readonly target: Target;
  readonly typist: Typist;
  readonly echo = new Echo();
  protected readonly runner: TappedMachine;
  protected readonly history: History;
  private readonly limit: number;
  private readonly finder: RepetitionFinder;
  private nextLongLook = LONG_LOOK.firstAt;
  private pollsKeyboard = false;
  private waitsForKey = false;

  constructor(
    readonly program: Program,
    options: SessionOptions = {},
  ) {
    this.target = targetFor(program, options);
    const machine = (this.machine = this.target.machine);
    this.runner = new TappedMachine(machine);
    this.setBreakpoints();
    this.limit = options.cycles ?? Infinity;
    this.typist = new Typist(machine, options.keys ?? []);
    this.finder = new RepetitionFinder(this.runner);
    this.history = new History(this.runner);
  }

  summarise(ending: Ending): Summary {
    const { program } = this;
    const { registers, cycles, pc } = this.machine;
    return {
      status: ending.status,
      ...(ending.status === 'fault' && { message: ending.message }),
      ...(ending.status === 'limit' && { reason: ending.reason }),
      cycles,
      rom: program.kind === 'hack' ? program.rom.words.length : 0,
      A: registers.at(Register.A) ?? 0,
      D: registers.at(Register.D) ?? 0,
      PC: pc,
      text: this.echo.take(true),
    };
  }

  runToEnd(): Ending {
    for (;;) {
      const ending = this.advance();
      if (ending) return ending;
    }
  }

  /** Runs for some milliseconds, and gives the ending if that has come. After a wait for a key, it can go on. */
  advance(): Ending | undefined {
    const { machine, typist } = this;
    const slice = Math.min(Math.max(machine.cycles, SHORTEST_SLICE), LONGEST_SLICE[this.program.kind]);
    this.history.startSlice();
    const stop = this.runner.perform(Math.min(slice, Math.min(this.limit, typist.deadline) - machine.cycles));
    if (stop === 'end') return { status: 'halted' };
    if (stop === 'fault') return this.fault(machine.fault);
    if (stop === 'breakpoint')
      return this.target.faultHere() === undefined ? { status: 'halted' } : this.fault();

    const ending = stop === 'limit' ? this.checkForRepetition() : undefined;
    if (ending) return ending;
    if (machine.cycles >= this.limit && stop === 'limit')
      return { status: 'limit', reason: this.waitsForKey ? 'keyboard' : 'cycles' };
    if (stop === 'keyboard' || machine.cycles === typist.deadline) typist.advance();
    return undefined;
  }

  /** At a fault of the machine's, or else at one of the target's ends. */
  protected fault(machineFault?: string): Ending {
    const message = machineFault ?? this.target.faultHere() ?? '';
    return { status: 'fault', message, at: this.target.originOf(this.machine.pc) };
  }

  private setBreakpoints(): void {
    const { target, runner, echo } = this;
    for (const pc of target.ends) target.machine.setBreakpoint(pc);
    const [print, move] = ECHOED_FUNCTIONS.map((name) => target.entryOf(name));
    if (print === undefined) return;
    runner.tap(print, () => echo.print(target.argument()));
    if (move !== undefined) runner.tap(move, () => echo.moveCursor());
  }

  private checkForRepetition(): Ending | undefined {
    const { machine, finder, limit, typist } = this;
    const { period, readsKeyboard = false } = finder.lookAhead(this.effort());
    this.pollsKeyboard ||= readsKeyboard;
    if (period === undefined || !finder.repeatsAfter(period)) return undefined;
    if (!readsKeyboard) return period <= LONGEST_IDLE_TRIP ? this.haltIfIdle(period) : undefined;
    if (!typist.finished) return undefined;
    if (limit === Infinity || typist.mayGetMore) return { status: 'limit', reason: 'keyboard' };
    // Whole periods change nothing, so the state at the limit is known without running them.
    this.waitsForKey = true;
    machine.cycles += Math.floor((limit - machine.cycles) / period) * period;
    return undefined;
  }

  private effort(): number {
    const { cycles } = this.machine;
    if (!this.pollsKeyboard || !this.typist.finished || this.limit < Infinity || cycles < this.nextLongLook)
      return LONGEST_IDLE_TRIP;
    this.nextLongLook = cycles * LONG_LOOK.growth;
    return Math.min(Math.floor(cycles / LONG_LOOK.share), LONG_LOOK.most);
  }

  /** Goes back to where the loop was first entered, so that the cycle count does not depend on when it was noticed. */
  private haltIfIdle(period: number): Ending | undefined {
    const { machine, runner, finder } = this;
    const { sliceStart } = this.history;
    const head = finder.headOfIdleLoop(period);
    if (head === undefined) return undefined;

    let idleBy = machine.cycles;
    while (idleBy - sliceStart.cycles > 1) {
      sliceStart.restore();
      runner.run((idleBy - machine.cycles) >> 1);
      if (finder.repeatsAfter(period)) idleBy = machine.cycles;
      else sliceStart.save();
    }
    sliceStart.restore();
    if (!finder.repeatsAfter(period)) runner.run(1);
    while (machine.pc !== head && machine.cycles < this.limit) runner.run(1);
    return machine.pc === head ? { status: 'halted', period } : { status: 'limit', reason: 'cycles' };
  }
}
