import { KBD, type Machine, SCREEN } from '@n2t/toolchain';
import type { ConsoleRequest, Picture } from '../messages';
import { Clock } from './clock';
import { KeyQueue } from './key-queue';

/** The worker's side of the screen, the keyboard and the clock. */
export class Console {
  readonly clock = new Clock();
  readonly keys = new KeyQueue();
  private picture: Picture = {
    kind: 'picture',
    screen: new Int16Array(KBD - SCREEN),
    cycles: 0,
    measured: 0,
  };

  /** @param machine without one, the picture stays as it was. */
  answer(request: ConsoleRequest, machine: Machine | undefined): void {
    if (request.kind === 'rate') this.clock.rate = request.rate;
    else if (request.kind === 'key') this.keys.add(request.code);
    else {
      const shown = machine && { screen: machine.ram.slice(SCREEN, KBD), cycles: machine.cycles };
      postMessage((this.picture = { ...this.picture, ...shown, measured: this.clock.measured }));
    }
  }
}
