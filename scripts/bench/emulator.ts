import { execSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { encodeCompute, printHackFile, type Rom } from '@n2t/hack';
import { Session } from '@n2t/runner';
import { grouped } from '@n2t/source';
import { CLI, node } from '../root';
import { bundled } from './bundled';
import { inTurns, printRow, ratio, timed } from './measure';
import { peakMemory } from './process-cost';

const MOST_CYCLES = 19_000_000;
const LONG_RUN = 4e10;

/** @param peer a command in which `{hack}` and `{cycles}` are filled in, and which prints millions of cycles a second. */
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
  const measurePeer = (command: string) => (): number => {
    const printed = execSync(command.replaceAll('{hack}', hack).replaceAll('{cycles}', String(cycles)), {
      encoding: 'utf8',
    });
    return cycles / 1000 / Number(printed.trim().split(/\s+/).at(-1));
  };
  const speed = (milliseconds: number, count = cycles): string =>
    `${grouped(Math.round(count / milliseconds / 1000))} million a second`;

  console.log(`\nEmulator: ${name}, the first ${grouped(cycles)} cycles`);
  const engines = ['baseline', 'interpreter', 'jit'].map((engine) => measure(engine, 'warm'));
  const [baseline, interpreter, jit, other] = inTurns(3, peer ? [...engines, measurePeer(peer)] : engines);
  printRow('baseline, warm', ratio(1, 1), speed(baseline));
  printRow('interpreter, warm, against the baseline', ratio(baseline, interpreter), speed(interpreter));
  printRow('JIT, warm, against the baseline', ratio(baseline, jit), speed(jit));
  if (peer) printRow('JIT, warm, against the peer', ratio(other, jit), `the peer: ${speed(other)}`);
  const [coldJit, coldBaseline] = inTurns(11, [measure('jit', 'cold'), measure('baseline', 'cold')]);
  printRow('time from cold, against the baseline', ratio(coldJit, coldBaseline), `${Math.round(coldJit)} ms`);

  const halt = rom.labels.get('Sys.halt') ?? rom.labels.get('sys.halt');
  if (halt === undefined) return;
  writeFileSync(hack, printHackFile(restartingAt(rom.words, halt)));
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

/** A long run of the same work: `Sys.halt` jumps to the start. */
function restartingAt(words: Uint16Array, halt: number): Uint16Array {
  const patched = new Uint16Array(Math.max(words.length, halt + 2));
  patched.set(words);
  patched.set([0, encodeCompute('', '0', 'JMP')], halt);
  return patched;
}
