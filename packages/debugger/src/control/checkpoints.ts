import { type Machine, Snapshot } from '@n2t/runner';

/** At 48 KB each. */
const MOST_KEPT = 256;

/** Snapshots of a run: close together near the present, and ever further apart away from it. */
export class Checkpoints {
  /** In order of time. The first is the start, and always stays. */
  private readonly kept: Snapshot[] = [];
  private readonly spare: Snapshot[] = [];

  constructor(private readonly machine: Machine) {
    this.save();
  }

  lastUpTo(cycle: number): Snapshot {
    return this.kept.findLast((snapshot) => snapshot.cycles <= cycle) ?? this.kept[0];
  }

  save(): void {
    const { kept, machine } = this;
    const before = kept.findLastIndex(({ cycles }) => cycles <= machine.cycles);
    if (kept[before]?.cycles === machine.cycles) return;
    const snapshot = this.spare.pop() ?? new Snapshot(machine);
    snapshot.save();
    kept.splice(before + 1, 0, snapshot);
    if (kept.length > MOST_KEPT) this.spare.push(...kept.splice(this.leastMissed(), 1));
  }

  forgetAfter(cycle: number): void {
    const { kept } = this;
    this.spare.push(...kept.splice(kept.indexOf(this.lastUpTo(cycle)) + 1));
  }

  /** The one that leaves the smallest gap for its distance from the present. */
  private leastMissed(): number {
    const { kept, machine } = this;
    let [best, least] = [1, Infinity];
    for (let index = 1; index < kept.length - 1; index++) {
      const gap = kept[index + 1].cycles - kept[index - 1].cycles;
      const loss = gap / Math.abs(kept[index].cycles - machine.cycles);
      if (loss < least) [best, least] = [index, loss];
    }
    return best;
  }
}
