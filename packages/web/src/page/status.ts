import type { Moment } from '../messages';

/** What the program is doing, or why it is not. */
export function describeMoment({ motion, stop, inspection }: Moment): string {
  if (motion) return motion === 'forward' ? 'Running' : 'Searching the past…';
  const [place] = inspection.here;
  const at = !place
    ? ''
    : place.layer === 'assembly'
      ? ` at PC ${inspection.registers.PC}`
      : ` at ${place.path}:${place.line}`;
  switch (stop?.status) {
    case 'halted':
      return 'The program has ended';
    case 'fault':
      return `Fault${at}: ${stop.message}`;
    case 'breakpoint':
      return `Breakpoint${at}`;
    case 'write': {
      const name = inspection.names.get(stop.address);
      return `About to change RAM[${stop.address}]${name ? `, ${name},` : ''} from ${stop.old} to ${stop.value}${at}`;
    }
    case 'start':
      return 'Back at the start';
    case 'never written':
      return 'No instruction has written that word yet';
    case 'arrived':
    case undefined:
      return `Paused${at}`;
  }
}
