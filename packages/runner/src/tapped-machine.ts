import type { Stop } from '@n2t/emulator';
import type { Machine } from './machine';

/** Runs a machine in its place, and keeps state of its own that no snapshot holds. */
export interface Performer {
  run(cycles: number): Stop;
  /** Runs one instruction, though it has a breakpoint or is watched. */
  step(): Stop;
}

/** A machine with taps: breakpoints and watched writes that tell a listener and go on. */
export class TappedMachine {
  /** It is used for the real run only. */
  performer: Performer | undefined;
  onWatchedWrite = (): void => {};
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
    const performer = heard ? this.performer : undefined;
    const end = state.cycles + cycles;
    let stop: Stop | undefined;
    for (;;) {
      // The instruction at a breakpoint may itself be a watched write.
      if (stop !== 'write')
        stop = toJump ? state.runToJump(end - state.cycles) : (performer ?? state).run(end - state.cycles);
      const listener =
        stop === 'write' ? this.onWatchedWrite : stop === 'breakpoint' && this.taps.get(state.pc);
      if (!listener) return stop;
      if (state.cycles === end) return 'limit';
      if (heard) listener();
      stop = performer
        ? performer.step()
        : stop === 'write'
          ? state.stepOverWrite()
          : state.stepOverBreakpoint();
      if (stop === 'fault' || stop === 'keyboard' || (stop === 'jump' && toJump)) return stop;
    }
  }
}
