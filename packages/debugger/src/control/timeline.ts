import type { Computer } from '@n2t/emulator';
import { hackTarget, Snapshot, type Target, type TargetOptions } from '@n2t/runner';
import type { HackProgram } from '@n2t/toolchain';
import { withoutErrorCall } from '../stack/backtrace';
import { type Past, Unwinder } from '../stack/unwinder';
import { Checkpoints } from './checkpoints';
import { endlessLoopsOf } from './endless-loops';
import { EVERY_ADDRESS, type Trap } from './trap';

/** Checkpoints are no closer than this, which is a fraction of a millisecond to run again. */
const SPACING = 2 ** 15;
/** A search goes back by windows, from this many cycles to some milliseconds' worth. */
const WINDOW = { first: 256, stepping: 2 ** 19, atFullSpeed: 2 ** 22 };
/** What `visitLast` is asked for is never further back than the length of one command. */
const RECENT = 2 ** 16;

/** A word that was set from outside: a key, or an edit of RAM. */
interface Input {
  readonly cycle: number;
  readonly address: number;
  readonly value: number;
}

export type End = { readonly status: 'halted' } | { readonly status: 'fault'; readonly message: string };

/**
 * A run that can be gone over in both directions. The machine is deterministic, so any cycle can be reached from a
 * checkpoint before it, by running again with the same inputs.
 */
export class Timeline implements Past {
  readonly computer: Computer;
  readonly unwinder: Unwinder;
  private readonly target: Target<Computer>;
  private readonly checkpoints: Checkpoints;
  private readonly ends: ReadonlySet<number>;
  private readonly romSize: number;
  private stops: ReadonlySet<number> = new Set();
  private watched: ReadonlySet<number> | undefined;
  private readonly inputs: Input[] = [];
  /** The first of the inputs that has yet to happen. */
  private nextInput = 0;
  /** The last cycle of the future that has been seen. */
  private furthest = 0;
  private fault: { readonly cycle: number; readonly message: string } | undefined;

  constructor(program: HackProgram, options: TargetOptions = {}) {
    this.target = hackTarget(program, options);
    this.computer = this.target.machine;
    this.unwinder = new Unwinder(program, this.computer, this);
    this.checkpoints = new Checkpoints(this.computer);
    this.ends = new Set([...this.target.ends, ...endlessLoopsOf(program.rom.words)]);
    this.romSize = program.rom.words.length;
    this.setBreakpoints([]);
  }

  get now(): number {
    return this.computer.cycles;
  }

  get isReplaying(): boolean {
    return this.now < this.furthest;
  }

  /** Why the program can go no further from here. */
  get end(): End | undefined {
    if (this.fault?.cycle === this.now) return { status: 'fault', message: this.fault.message };
    if (!this.isAtEnd) return undefined;
    if (this.target.faultHere() === undefined) return { status: 'halted' };
    const caller = withoutErrorCall(this.unwinder.frames()).at(0);
    return { status: 'fault', message: this.target.faultHere(caller?.function) ?? '' };
  }

  private get isAtEnd(): boolean {
    const { pc } = this.computer;
    return this.fault?.cycle === this.now || pc >= this.romSize || this.ends.has(pc);
  }

  /** The addresses at which a trap is sure to be tested. */
  setBreakpoints(addresses: Iterable<number>): void {
    const stops = new Set([...addresses, ...this.ends, ...this.unwinder.unrecorded.jumps]);
    for (const address of this.stops) if (!stops.has(address)) this.computer.clearBreakpoint(address);
    for (const address of stops) if (!this.stops.has(address)) this.computer.setBreakpoint(address);
    this.stops = stops;
  }

  /** Changes the present, and so gives up whatever future had been seen. */
  write(address: number, value: number): void {
    const { now, computer } = this;
    if (computer.ram[address] === value) return;
    this.inputs.splice(this.nextInput, Infinity, { cycle: now, address, value });
    this.applyInputs();
    this.checkpoints.forgetAfter(now);
    this.unwinder.unrecorded.forgetFrom(now);
    this.fault = undefined;
    this.furthest = now;
  }

  /** Runs at most this many cycles, and says whether it stopped at the trap. The present is not tested. */
  advance(cycles: number, trap?: Trap): boolean {
    const { computer } = this;
    const until = this.now + cycles;
    this.watch(trap?.writes);
    let isTrapped = false;
    while (!isTrapped && this.now < until) {
      const { pc, cycles: now } = computer;
      const reach = Math.min(until, this.inputs[this.nextInput]?.cycle ?? Infinity) - now;
      let stop = trap?.distances
        ? computer.runToJump(Math.min(reach, trap.distances[pc]))
        : computer.run(reach);
      if (this.now === now && stop !== 'fault') {
        if (this.isAtEnd) break;
        if (this.unwinder.unrecorded.jumps.has(pc)) this.unwinder.unrecorded.note(pc, now);
        stop = computer.stepOverWrite();
      }
      if (stop === 'fault') this.fault = { cycle: this.now, message: computer.fault };
      this.applyInputs();
      isTrapped = this.now > now && trap !== undefined && trap.test();
      if (stop === 'fault') break;
    }
    this.furthest = Math.max(this.furthest, this.now);
    if (this.now - this.checkpoints.lastUpTo(this.now).cycles >= SPACING) this.checkpoints.save();
    return isTrapped;
  }

  /** Goes to a cycle, or to the end if that comes first. */
  seek(cycle: number): void {
    const checkpoint = this.checkpoints.lastUpTo(cycle);
    if (cycle < this.now || checkpoint.cycles > this.now) this.restore(checkpoint);
    // Each half leaves a checkpoint, so that the next seek to just before here is short.
    for (let left = cycle - this.now; left > 0;) {
      const stride = left > 2 * SPACING ? Math.floor(left / 2) : left;
      this.advance(stride);
      left -= stride;
    }
  }

  /** Finds the last cycle before now at which the trap holds. It yields often, and leaves the machine anywhere. */
  *findLast(trap: Trap, earliest = 0): Generator<void, number | undefined> {
    const widest = trap.distances ? WINDOW.stepping : WINDOW.atFullSpeed;
    for (let [end, width] = [this.now, WINDOW.first]; end > earliest; width = Math.min(width * 4, widest)) {
      const start = Math.max(earliest, end - width);
      this.seek(start);
      let found = trap.test() ? start : undefined;
      const test = (): boolean => {
        if (trap.test()) found = this.now;
        return false;
      };
      this.advance(end - 1 - start, { ...trap, test });
      if (found !== undefined) return found;
      end = start;
      yield;
    }
    return undefined;
  }

  visitLast<T>(wanted: (pc: number) => boolean, look: () => T): T | undefined {
    return this.exploring(() => {
      const trap = { test: () => wanted(this.computer.pc), distances: EVERY_ADDRESS };
      const found = finish(this.findLast(trap, Math.max(0, this.now - RECENT)));
      if (found === undefined) return undefined;
      this.seek(found);
      return look();
    });
  }

  /** Whatever `explore` does with time is undone. */
  exploring<T>(explore: () => T): T {
    const present = new Snapshot(this.computer);
    present.save();
    const { furthest } = this;
    const result = explore();
    this.restore(present);
    this.furthest = furthest;
    return result;
  }

  private watch(addresses: ReadonlySet<number> | undefined): void {
    if (addresses !== this.watched) this.computer.watchWrites({ belowHeap: [], addresses: addresses ?? [] });
    this.watched = addresses;
  }

  private restore(snapshot: Snapshot): void {
    snapshot.restore();
    // An input may have come just after the snapshot, on the same cycle.
    this.nextInput = this.inputs.findLastIndex(({ cycle }) => cycle < snapshot.cycles) + 1;
    this.applyInputs();
  }

  private applyInputs(): void {
    const { inputs, computer } = this;
    for (
      ;
      this.nextInput < inputs.length && inputs[this.nextInput].cycle === computer.cycles;
      this.nextInput++
    )
      computer.ram[inputs[this.nextInput].address] = inputs[this.nextInput].value;
  }
}

/** Runs a search without a break. */
export function finish<T>(search: Generator<void, T>): T {
  for (;;) {
    const { done, value } = search.next();
    if (done) return value;
  }
}
