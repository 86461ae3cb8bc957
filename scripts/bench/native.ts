// npm run bench:native. docs/performance.md gives the method.
import { equal } from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { mkdtempSync, readdirSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, join } from 'node:path';
import { CLI, node, ROOT } from '../root';
import { inTurns, printRow, ratio, timed } from './measure';

const FOLDER = join(ROOT, 'scripts/bench/java');
const TURNS = 3;
/** Nothing is collected, and the hashed objects of Allocation come to 4.5 GB. */
const ENVIRONMENT = { ...process.env, N2T_HEAP_MB: '6000' };

/** The times of java, and of the indexed and the hashed layout. */
function measure(file: string, scratch: string): number[] {
  const source = join(FOLDER, file);
  execFileSync('javac', ['-d', scratch, source]);
  const executables = ['indexed', 'hashed'].map((layout) => {
    node([CLI, 'build', source, '--target', 'x86-64', '--layout', layout, '-o', join(scratch, layout)]);
    return [join(scratch, layout)];
  });
  const outputs = new Set<string>();
  const times = inTurns(
    TURNS,
    [['java', '-cp', scratch, basename(file, '.java')], ...executables].map(
      ([command, ...args]) =>
        () =>
          timed(() => outputs.add(execFileSync(command, args, { encoding: 'utf8', env: ENVIRONMENT }))),
    ),
  );
  equal(outputs.size, 1, `${file} does not print what java prints`);
  return times;
}

const scratch = mkdtempSync(join(tmpdir(), 'n2t-bench-'));
try {
  const chosen = process.argv.slice(2);
  const files = readdirSync(FOLDER).filter(
    (file) => chosen.length === 0 || chosen.includes(basename(file, '.java')),
  );
  const products = [1, 1, 1];
  const print = (name: string, [java, indexed, hashed]: readonly number[]): void =>
    printRow(
      name,
      ratio(indexed, java),
      `of java's ${Math.round(java)} ms; hashed takes ${ratio(hashed, indexed)} as long as indexed`,
    );
  for (const file of files) {
    const times = measure(file, scratch);
    times.forEach((time, index) => (products[index] *= time));
    print(basename(file, '.java'), times);
  }
  print(
    'geometric mean',
    products.map((product) => product ** (1 / files.length)),
  );
} finally {
  rmSync(scratch, { recursive: true });
}
