// npm run bench -- [--workload FOLDER] [--asm FILE] [--peer COMMAND]. docs/performance.md gives the method.
import { mkdtempSync, rmSync } from 'node:fs';
import { cpus, tmpdir } from 'node:os';
import { basename, join, resolve } from 'node:path';
import { parseArgs } from 'node:util';
import { buildRom, unwrap } from '@n2t/toolchain';
import { PROGRAM_EXTENSIONS, readProgram } from '@n2t/toolchain/node';
import { ROOT } from '../root';
import { benchEmulator } from './emulator';
import { benchGeneratedCode, benchTranslationTime } from './translator';

const text = { type: 'string' } as const;
const { values } = parseArgs({ options: { workload: text, asm: text, peer: text } });
// npm runs scripts in the project's root; paths are meant from where it was called.
process.chdir(process.env.INIT_CWD ?? '.');
const workload = resolve(values.workload ?? join(ROOT, 'test-programs/Sieve'));
const name = basename(workload);

const scratch = mkdtempSync(join(tmpdir(), 'n2t-bench-'));
try {
  console.log(`Node ${process.version}, ${cpus().length} x ${cpus()[0].model}`);
  const sources = readProgram(workload, PROGRAM_EXTENSIONS);
  benchGeneratedCode(name, sources);
  benchTranslationTime(name, workload, sources, scratch);
  if (values.asm)
    benchEmulator(
      basename(values.asm),
      unwrap(buildRom(readProgram(values.asm, PROGRAM_EXTENSIONS), {})).rom,
      scratch,
      values.peer,
    );
  benchEmulator(`${name} at -O1`, unwrap(buildRom(sources, { level: 1 })).rom, scratch, values.peer);
} finally {
  rmSync(scratch, { recursive: true });
}
