import { FIRST_VARIABLE, HEAP, STACK } from '@n2t/hack';
import { type Machine, Snapshot } from './machine';
import type { TappedMachine } from './tapped-machine';

/** A loop that takes longer than this for one trip is doing work, even if to no effect. */
export const LONGEST_IDLE_TRIP = 2048;

/** Comparing this many words costs about as much as one cycle. */
const WORDS_PER_CYCLE = 4;

export interface Repetition {
  /** The machine is in the same state again after this many cycles. */
  readonly period: number;
  readonly readsKeyboard: boolean;
}

/** Finds out whether a machine will do the same thing for ever. Each question leaves the machine as it was. */
export class RepetitionFinder {
  private readonly start: Snapshot;
  private readonly anchor: Snapshot;
  /** Whatever differed last time, usually a counter, is likely to differ again. */
  private lastDifference = 0;
  private wordsCompared = 0;

  private readonly machine: Machine;

  constructor(private readonly runner: TappedMachine) {
    const machine = (this.machine = runner.state);
    this.start = new Snapshot(machine);
    this.anchor = new Snapshot(machine);
  }

  /** Looks ahead for about `effort` cycles. `period` is missing if the state did not come round in that time. */
  lookAhead(effort: number): Partial<Repetition> {
    return this.undoing(() => {
      const { machine, anchor } = this;
      if (this.runner.runToJump(effort) !== 'jump') return {};
      anchor.save();
      const reads = machine.keyboardReads;
      this.wordsCompared = 0;
      for (let left = effort; left > 0 && this.runner.runToJump(left) === 'jump';) {
        const period = machine.cycles - anchor.cycles;
        if (this.isAt(anchor)) return { period, readsKeyboard: machine.keyboardReads > reads };
        left = effort - period - Math.floor(this.wordsCompared / WORDS_PER_CYCLE);
      }
      return { readsKeyboard: machine.keyboardReads > reads };
    });
  }

  /** Whether the state is the same after `period` cycles. */
  repeatsAfter(period: number): boolean {
    return this.undoing(() => this.runner.run(period) === 'limit' && this.isAt(this.start));
  }

  /**
   * If the repetition is one trip round a loop that changes nothing, gives that loop's first address. Pointers and
   * the stack may change and change back: that is how compiled code tests `while (true)`.
   */
  headOfIdleLoop(period: number): number | undefined {
    return this.undoing(() => {
      const { machine } = this;
      const visits = new Map<number, number>();
      for (let cycle = 0; cycle < period; cycle++) {
        visits.set(machine.pc, (visits.get(machine.pc) ?? 0) + 1);
        const address = machine.nextWrite() ?? 0;
        const before = machine.ram[address];
        this.runner.runToJump(1);
        if (machine.ram[address] !== before && !isWorkingStorage(address)) return undefined;
      }
      const visitedOnce = [...visits].filter(([, count]) => count === 1).map(([pc]) => pc);
      return visitedOnce.length > 0 ? Math.min(...visitedOnce) : undefined;
    });
  }

  private undoing<T>(explore: () => T): T {
    const { machine } = this;
    const { watchKeyboard } = machine;
    this.start.save();
    machine.watchKeyboard = false;
    const answer = explore();
    machine.watchKeyboard = watchKeyboard;
    this.start.restore();
    return answer;
  }

  private isAt(snapshot: Snapshot): boolean {
    const { ram, registers } = this.machine;
    for (let index = 0; index < registers.length; index++)
      if (registers[index] !== snapshot.registers[index]) return false;
    const saved = snapshot.ram;
    if (ram[this.lastDifference] !== saved[this.lastDifference]) return false;
    let address = 0;
    while (address < ram.length && ram[address] === saved[address]) address++;
    if (address === ram.length) return true;
    this.lastDifference = address;
    this.wordsCompared += address;
    return false;
  }
}

function isWorkingStorage(address: number): boolean {
  return address < FIRST_VARIABLE || (address >= STACK && address < HEAP);
}
