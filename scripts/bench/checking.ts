// What the watch for null and the memory checker cost. It is bundled, and run on its own.
import { basename } from 'node:path';
import { TracedSession } from '@n2t/debugger';
import { Session } from '@n2t/runner';
import { grouped, unwrap } from '@n2t/source';
import { buildProgram, type Program } from '@n2t/toolchain';
import { PROGRAM_EXTENSIONS, readProgram } from '@n2t/toolchain/node';
import { inTurns, printRow, ratio, timed } from './measure';

const CYCLES = 3e9;
const STEPS = 3e7;

const [workload] = process.argv.slice(2);
const sources = readProgram(workload, PROGRAM_EXTENSIONS);
const built = (options: Parameters<typeof buildProgram>[1]): Program =>
  unwrap(buildProgram(sources, options));
const timeOf = (start: () => Session) => (): number => timed(() => start().runToEnd());

console.log(`\nChecking: ${basename(workload)}, whole runs from cold`);
for (const level of [1, 2] as const) {
  const program = built({ level });
  const [bare, watched] = inTurns(9, [
    timeOf(() => new Session(program, { cycles: CYCLES })),
    timeOf(() => new TracedSession(program, { cycles: CYCLES })),
  ]);
  printRow(`the JIT at -O${level}, watching for null against not`, ratio(watched, bare));
}

const program = built({ engine: 'vm' });
const [plain, checked] = inTurns(5, [
  timeOf(() => new Session(program, { cycles: STEPS })),
  timeOf(() => new TracedSession(program, { cycles: STEPS, memory: 'check' })),
]);
printRow(
  '--check against the VM engine',
  ratio(checked, plain),
  `${grouped(Math.round(STEPS / checked / 1000))} million steps a second`,
);
