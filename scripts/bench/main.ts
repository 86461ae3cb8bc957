// npm run bench. docs/performance.md gives the options and the method.
import { existsSync, mkdtempSync, rmSync } from 'node:fs';
import { cpus, tmpdir } from 'node:os';
import { basename, join, resolve } from 'node:path';
import { parseArgs } from 'node:util';
import { unwrap } from '@n2t/source';
import { buildRom } from '@n2t/toolchain';
import { PROGRAM_EXTENSIONS, readProgram } from '@n2t/toolchain/node';
import { node, ROOT } from '../root';
import { bundled } from './bundled';
import { benchEmulator } from './emulator';
import { benchEngines } from './engines';
import { benchCourse, benchSizes, benchWorkload } from './generated-code';
import { benchHardware } from './hardware';
import { benchTranslationTime } from './translator';

const text = { type: 'string' } as const;
const { values } = parseArgs({
  options: {
    workload: text,
    asm: text,
    peer: text,
    course: text,
    os: text,
    programs: text,
    'code-only': { type: 'boolean' },
    'engines-only': { type: 'boolean' },
  },
});
// npm runs scripts in the project's root; paths are meant from where it was called.
process.chdir(process.env.INIT_CWD ?? '.');
const workload = resolve(values.workload ?? join(ROOT, 'test-programs/Sieve'));
const course = values.course ?? process.env.N2T_COURSE ?? join(ROOT, '../shared/course');
const name = basename(workload);

function benchEverything(scratch: string): void {
  const sources = readProgram(workload, PROGRAM_EXTENSIONS);
  benchWorkload(name, sources);
  if (existsSync(course)) for (const os of new Set([undefined, values.os])) benchCourse(course, os);
  if (values.programs) {
    benchSizes(values.programs);
    node([bundled('screen-writes', scratch), values.programs], { stdio: 'inherit' });
  }
  if (!values['code-only']) {
    benchTranslationTime(name, workload, sources, scratch);
    if (values.asm)
      benchEmulator(
        basename(values.asm),
        unwrap(buildRom(readProgram(values.asm, PROGRAM_EXTENSIONS), {})).rom,
        scratch,
        values.peer,
      );
    benchEmulator(`${name} at -O1`, unwrap(buildRom(sources, { level: 1 })).rom, scratch, values.peer);
    benchEngines(values.programs, scratch, values.peer);
    benchHardware(`${name} at -O1`, unwrap(buildRom(sources, { level: 1 })));
    node([bundled('checking', scratch), join(__dirname, 'jack/Particles')], { stdio: 'inherit' });
  }
}

const scratch = mkdtempSync(join(tmpdir(), 'n2t-bench-'));
try {
  console.log(`Node ${process.version}, ${cpus().length} x ${cpus()[0].model}`);
  if (values['engines-only']) benchEngines(values.programs, scratch, values.peer);
  else benchEverything(scratch);
} finally {
  rmSync(scratch, { recursive: true });
}
