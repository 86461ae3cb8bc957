import { KBD, SCREEN } from '@n2t/hack';
import type { Machine } from '@n2t/runner';
import type { ConsoleRequest, Picture } from '../messages';
import { Clock } from './clock';
import { KeyQueue } from './key-queue';

/** The worker's side of the screen, the keyboard and the clock. */
export class Console {
  readonly clock = new Clock();
  readonly keys = new KeyQueue();
  private screen = new Int16Array(KBD - SCREEN);

  /** @param isSearching only the cycle is then worth showing. */
  answer(request: ConsoleRequest, machine: Machine | undefined, isSearching = false): void {
    if (request.kind === 'rate') this.clock.rate = request.rate;
    else if (request.kind === 'key') this.keys.add(request.code);
    else {
      if (machine && !isSearching) this.screen = machine.ram.slice(SCREEN, KBD);
      const measured = isSearching ? 0 : this.clock.measured;
      postMessage({
        kind: 'picture',
        screen: this.screen,
        cycles: machine?.cycles ?? 0,
        measured,
      } satisfies Picture);
    }
  }
}
