import {
  chmodSync,
  existsSync,
  mkdirSync,
  realpathSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { dirname, join } from 'node:path';
import { attempt } from './errors';

/** Writes under a temporary name and then renames, so that a failure leaves what was there. */
export function writeAtomically(
  path: string,
  content: string | Uint8Array,
  { isExecutable = false } = {},
): void {
  attempt('write', path, () => {
    const existing = statSync(path, { throwIfNoEntry: false });
    // A device or a pipe is written to, never replaced.
    if (existing && !existing.isFile()) return writeFileSync(path, content);

    const target = existing ? realpathSync(path) : path;
    if (!existsSync(dirname(target))) mkdirSync(dirname(target), { recursive: true });
    const temporary = join(dirname(target), `.n2t-${process.pid}-${Math.random().toString(36).slice(2)}.tmp`);
    try {
      writeFileSync(temporary, content, { flag: 'wx', mode: isExecutable ? 0o777 : 0o666 });
      if (existing && !isExecutable) chmodSync(temporary, existing.mode);
      renameSync(temporary, target);
    } finally {
      rmSync(temporary, { force: true });
    }
  });
}

/** Whether two paths lead to one existing file, through links or a file system that ignores case. */
export function isSameFile(a: string, b: string): boolean {
  if (!existsSync(a) || !existsSync(b)) return false;
  const [first, second] = [statSync(a, { bigint: true }), statSync(b, { bigint: true })];
  return first.isFile() && first.dev === second.dev && first.ino === second.ino;
}
