// What each kind of watching costs, against the bare emulator on the same cycles. It is bundled, and run on its own.
import { basename } from 'node:path';
import { Debugger, ProfiledSession } from '@n2t/debugger';
import { Session } from '@n2t/runner';
import { grouped, unwrap } from '@n2t/source';
import { buildRom } from '@n2t/toolchain';
import { PROGRAM_EXTENSIONS, readProgram } from '@n2t/toolchain/node';
import { inTurns, printRow, ratio, timed } from './measure';

const MOST_CYCLES = 19_000_000;
/** About what the page's worker runs at a time. */
const BURST = 2 ** 22;
const WARM_UPS = 30;

const [workload] = process.argv.slice(2);
const sources = readProgram(workload, PROGRAM_EXTENSIONS);
const program = unwrap(buildRom(sources, { level: 1 }));
const session = new Session(program, { cycles: MOST_CYCLES });
session.runToEnd();
const { cycles } = session.machine;

const replay = (watched: readonly number[], isBare = false) => {
  const subject = new Debugger(program, sources);
  const { timeline } = subject;
  subject.setWatchpoints(watched);
  const run = (): void => {
    while (timeline.now < cycles) {
      const burst = Math.min(BURST, cycles - timeline.now);
      if (isBare) timeline.computer.run(burst);
      else subject.forward(burst);
    }
  };
  const measure = (): number => (timeline.seek(0), timed(run));
  for (let round = 0; round < WARM_UPS; round++) measure();
  return measure;
};
const profile = (): number => timed(() => new ProfiledSession(program, { cycles }).runToEnd());
const [bare, ...others] = inTurns(7, [
  replay([], true),
  replay([]),
  replay([session.machine.ram.length - 2]),
  profile,
]);

console.log(
  `\nDebugging: ${basename(workload)} at -O1, the first ${grouped(cycles)} cycles, time against the warm JIT`,
);
['running in the debugger', 'with a watchpoint', 'profiling, from cold'].forEach((what, index) =>
  printRow(
    what,
    ratio(others[index], bare),
    `${grouped(Math.round(cycles / others[index] / 1000))} million a second`,
  ),
);
