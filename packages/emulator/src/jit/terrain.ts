import { ROM_SIZE } from '@n2t/hack';
import type { Profile } from '../profile';
import type { State } from '../state';

/** What regions are made from, and what making and running them has found out. */
export class Terrain {
  /** Instructions whose guard has kept failing, and heads whose frame has. */
  readonly careful = new Uint8Array(ROM_SIZE);
  /** Conditional jumps that turned out to need a real branch. */
  readonly mustBranch = new Uint8Array(ROM_SIZE);
  /** The zones that have a word whose writes may be watched. */
  readonly watchedZones: number = 0;

  constructor(
    readonly state: State,
    readonly code: Int16Array,
    readonly profile: Profile,
  ) {
    for (const address of state.watchable) this.watchedZones |= state.zones.of(address);
  }
}
