// The worker of a page that only plays.
import { endlessLoopsOf } from '@n2t/debugger';
import { KBD } from '@n2t/hack';
import { hackTarget, type Target } from '@n2t/runner';
import type { Cartridge, PlayReply, PlayRequest } from '../messages';
import { Console } from './console';

const outside = new Console();
let target: Target | undefined;

function insert({ words, labels, faults }: Cartridge): Target {
  const rom = { words: Uint16Array.from(words), labels: new Map(labels), variables: new Map(), origins: [] };
  const inserted = hackTarget({ kind: 'hack', rom, faults: new Map(faults) }, {});
  for (const pc of [...inserted.ends, ...endlessLoopsOf(rom.words)]) inserted.machine.setBreakpoint(pc);
  return inserted;
}

function run(running: Target, cycles: number): void {
  const { machine } = running;
  machine.ram[KBD] = outside.keys.take(performance.now()) ?? machine.ram[KBD];
  const stop = machine.run(cycles);
  if (stop === 'limit') return;
  outside.clock.stop();
  postMessage({
    kind: 'end',
    fault: stop === 'fault' ? machine.fault : running.faultHere(),
  } satisfies PlayReply);
}

addEventListener('message', ({ data: request }: MessageEvent<PlayRequest>) => {
  switch (request.kind) {
    case 'insert':
      target = insert(request.cartridge);
      break;
    case 'run':
      outside.clock.start((cycles) => target && run(target, cycles));
      break;
    case 'pause':
      outside.clock.stop();
      break;
    default:
      outside.answer(request, target?.machine);
  }
});
