import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { printHackFile, type Rom } from '@n2t/hack';
import { Session } from '@n2t/runner';
import { grouped } from '@n2t/source';
import { CLI, node } from '../root';
import { bundled } from './bundled';
import { inTurns, printRow, ratio, timed } from './measure';
import { timeOfPeer } from './peer';
import { peakMemory } from './process-cost';
import { haltOf, restarting } from './restarting';

const MOST_CYCLES = 19_000_000;
const LONG_RUN = 4e10;

export function benchEmulator(name: string, rom: Rom, scratch: string, peer: string | undefined): void {
  const probe = bundled('probe', scratch);
  const hack = join(scratch, 'workload.hack');
  writeFileSync(hack, printHackFile(rom.words));

  const session = new Session({ kind: 'hack', rom, faults: new Map() }, { cycles: MOST_CYCLES });
  session.runToEnd();
  const { cycles } = session.machine;
  const states = new Set<string>();
  const measure = (engine: string, temperature: string) => (): number => {
    const [time, ...registers] = node([probe, engine, temperature, hack, String(cycles)])
      .trim()
      .split(' ');
    if (states.add(registers.join()).size > 1)
      throw new Error(`the engines disagree: ${[...states].join(' and ')}`);
    return Number(time);
  };
  const speed = (milliseconds: number, count = cycles): string =>
    `${grouped(Math.round(count / milliseconds / 1000))} million a second`;

  console.log(`\nEmulator: ${name}, the first ${grouped(cycles)} cycles`);
  const engines = ['baseline', 'interpreter', 'jit'].map((engine) => measure(engine, 'warm'));
  const [baseline, interpreter, jit, other] = inTurns(
    3,
    peer ? [...engines, () => timeOfPeer(peer, hack, cycles)] : engines,
  );
  printRow('baseline, warm', ratio(1, 1), speed(baseline));
  printRow('interpreter, warm, against the baseline', ratio(baseline, interpreter), speed(interpreter));
  printRow('JIT, warm, against the baseline', ratio(baseline, jit), speed(jit));
  if (peer) printRow('JIT, warm, against the peer', ratio(other, jit), `the peer: ${speed(other)}`);
  const [coldJit, coldBaseline] = inTurns(11, [measure('jit', 'cold'), measure('baseline', 'cold')]);
  printRow('time from cold, against the baseline', ratio(coldJit, coldBaseline), `${Math.round(coldJit)} ms`);

  if (haltOf(rom) === undefined) return;
  writeFileSync(hack, printHackFile(restarting(rom).words));
  const args = ['run', hack, '--cycles', String(LONG_RUN), '--json'];
  const time = timed(() => {
    if (!node([CLI, ...args]).includes(`"reason":"cycles","cycles":${LONG_RUN}`))
      throw new Error('the long run ended early');
  });
  printRow(
    'n2t run, restarting at each halt, against the baseline',
    ratio(LONG_RUN / time, cycles / baseline),
    `${speed(time, LONG_RUN)}, ${peakMemory(args)} MB`,
  );
}
