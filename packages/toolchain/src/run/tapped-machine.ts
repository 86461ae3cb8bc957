import type { Stop } from '@n2t/emulator';
import type { Machine } from './machine';

/** A machine with taps: breakpoints that tell a listener and go on. */
export class TappedMachine {
  private readonly taps = new Map<number, () => void>();

  constructor(readonly state: Machine) {}

  tap(pc: number, listener: () => void): void {
    this.state.setBreakpoint(pc);
    this.taps.set(pc, listener);
  }

  /** Runs for real. */
  perform(cycles: number): Stop {
    return this.throughTaps(cycles, false, true);
  }

  /** Runs unheard, for looking ahead or back. */
  run(cycles: number): Stop {
    return this.throughTaps(cycles, false, false);
  }

  runToJump(cycles: number): Stop {
    return this.throughTaps(cycles, true, false);
  }

  private throughTaps(cycles: number, toJump: boolean, heard: boolean): Stop {
    const { state } = this;
    const end = state.cycles + cycles;
    for (;;) {
      let stop = toJump ? state.runToJump(end - state.cycles) : state.run(end - state.cycles);
      const listener = stop === 'breakpoint' && this.taps.get(state.pc);
      if (!listener) return stop;
      if (state.cycles === end) return 'limit';
      if (heard) listener();
      stop = state.stepOverBreakpoint();
      if (stop === 'fault' || stop === 'keyboard' || (stop === 'jump' && toJump)) return stop;
    }
  }
}
