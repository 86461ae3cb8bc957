import { Snapshot } from './machine';
import type { TappedMachine } from './tapped-machine';

const SLICES_KEPT = 3;
const FIRST_REACH = 1024;

/** The states at the starts of the last few slices. Within a slice no key changes, so each can be run again. */
export class History {
  /** Newest first. */
  private readonly starts: Snapshot[] = [];

  constructor(private readonly machine: TappedMachine) {}

  get sliceStart(): Snapshot {
    return this.starts[0];
  }

  startSlice(): void {
    const snapshot =
      (this.starts.length === SLICES_KEPT && this.starts.pop()) || new Snapshot(this.machine.state);
    snapshot.save();
    this.starts.unshift(snapshot);
  }

  /** Calls `look` with the machine as it last was at a PC that is `wanted`, and then leaves it as it is now. */
  visitLast<T>(wanted: (pc: number) => boolean, look: () => T): T | undefined {
    const { machine } = this;
    const { state } = machine;
    const now = new Snapshot(state);
    now.save();
    const { watchKeyboard } = state;
    state.watchKeyboard = false;
    let found: number | undefined;
    let seen: T | undefined;
    let end = now.cycles;
    for (const start of this.starts) {
      for (let reach = FIRST_REACH; found === undefined && end > start.cycles; reach *= 8) {
        const from = Math.max(start.cycles, end - reach);
        start.restore();
        machine.run(from - start.cycles);
        for (let cycle = from; cycle < end; cycle++) {
          if (wanted(state.pc)) found = cycle;
          machine.runToJump(1);
        }
        end = from;
      }
      if (found === undefined) continue;
      start.restore();
      machine.run(found - start.cycles);
      seen = look();
      break;
    }
    now.restore();
    state.watchKeyboard = watchKeyboard;
    return seen;
  }
}
