import { execFileSync, type ExecFileSyncOptions } from 'node:child_process';
import { join } from 'node:path';

export const ROOT = join(__dirname, '..');
export const CLI = join(ROOT, 'dist/cli/n2t.js');

/** Runs a script with this Node, and gives what it printed. */
export function node(args: readonly string[], options: ExecFileSyncOptions = {}): string {
  return String(execFileSync(process.execPath, args, { cwd: ROOT, maxBuffer: 2 ** 28, ...options }) ?? '');
}
