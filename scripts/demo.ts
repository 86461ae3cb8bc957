// What `npm start` shows: the main job, on a copy of a sample program.
import { cpSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { CLI, node, ROOT } from './root';

const STEPS = [
  'translate Fibonacci',
  'run Fibonacci/Fibonacci.asm --dump 0,8000-8011',
  'run Fibonacci/Fibonacci.asm --expect Fibonacci/expected.ram',
  'test Fibonacci',
];

const folder = mkdtempSync(join(tmpdir(), 'n2t-demo-'));
try {
  cpSync(join(ROOT, 'test-programs/Fibonacci'), join(folder, 'Fibonacci'), { recursive: true });
  for (const step of STEPS) {
    console.log(`$ n2t ${step}`);
    node([CLI, ...step.split(' ')], { cwd: folder, stdio: 'inherit' });
  }
} finally {
  rmSync(folder, { recursive: true });
}
