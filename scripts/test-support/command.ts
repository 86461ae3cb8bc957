import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { ROOT } from './files';

export const CLI = join(ROOT, 'dist/cli/n2t.js');

/** Runs the built command in a folder. */
export function n2t(cwd, ...args) {
  const { status, stdout, stderr } = spawnSync(process.execPath, [CLI, ...args], {
    cwd,
    encoding: 'utf8',
    maxBuffer: 2 ** 28,
  });
  return { status, stdout, stderr };
}
