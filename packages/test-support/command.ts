import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { ROOT } from './files';
import { WINDOWS } from './system';

export const CLI = join(ROOT, 'dist/cli/n2t.js');

/** Runs the built command in a folder. */
export function n2t(cwd, ...args) {
  const result = spawnSync(process.execPath, [CLI, ...args], { cwd, encoding: 'utf8', maxBuffer: 2 ** 28 });
  return withSlashes(result, args.includes('--json'));
}

/** Runs a line in the system's shell, with the built command for `n2t`. */
export function shell(cwd, line) {
  const command = line.replace('n2t', `"${process.execPath}" "${CLI}"`);
  return withSlashes(spawnSync(command, { cwd, encoding: 'utf8', shell: true }), false);
}

/** So that one expectation serves every system. */
function withSlashes({ status, stdout, stderr }, isJson) {
  if (!WINDOWS) return { status, stdout, stderr };
  return {
    status,
    stdout: stdout.replaceAll(isJson ? '\\\\' : '\\', '/'),
    stderr: stderr.replaceAll('\\', '/'),
  };
}
