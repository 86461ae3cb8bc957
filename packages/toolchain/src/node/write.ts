import {
  accessSync,
  chmodSync,
  constants,
  existsSync,
  lstatSync,
  mkdirSync,
  readlinkSync,
  realpathSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { fail } from '@n2t/source';
import { attempt } from './errors';

const MOST_LINKS = 40;
const WRITABLE_BY_ANYONE = 0o222;
const OPEN_FILE = /^\/(?:dev|proc\/self)\/fd\/(\d+)$/;
const STREAMS: Readonly<Record<string, number>> = { '/dev/stdout': 1, '/dev/stderr': 2 };

/** Node would make a file of Windows' NUL, and no other program could then remove it. */
export function isNullDevice(path: string): boolean {
  return process.platform === 'win32' ? /(^|[\\/])nul:?$|^\/dev\/null$/i.test(path) : path === '/dev/null';
}

/** Writes under a temporary name and then renames, so that a failure leaves what was there. */
export function writeAtomically(
  path: string,
  content: string | Uint8Array,
  { isExecutable = false } = {},
): void {
  if (isNullDevice(path)) return;
  attempt('write', path, () => {
    const target = destinationOf(path);
    // What the shell has opened for us, perhaps to append to, is not opened again.
    if (target === 1 || target === 2)
      return void (target === 1 ? process.stdout : process.stderr).write(content);
    if (typeof target === 'number') return writeFileSync(target, content);

    const existing = statSync(target, { throwIfNoEntry: false });
    if (existing?.isDirectory()) fail(path, 'cannot write it: it is a folder');
    // A device or a pipe is written to, never replaced.
    if (existing && !existing.isFile()) return writeFileSync(target, content);
    // Renaming asks only the folder's leave, so the file's own is asked here.
    if (existing && !(existing.mode & WRITABLE_BY_ANYONE)) fail(path, 'cannot write it: it is read-only');
    if (existing && !isExecutable) accessSync(target, constants.W_OK);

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

/** Where a path's links lead, though nothing may be there yet: to a path, or to one of our own open files. */
function destinationOf(path: string): string | number {
  let target = path;
  for (let links = 0; links < MOST_LINKS; links++) {
    const descriptor = STREAMS[resolve(target)] ?? OPEN_FILE.exec(resolve(target))?.[1];
    if (descriptor !== undefined) return Number(descriptor);
    if (!lstatSync(target, { throwIfNoEntry: false })?.isSymbolicLink()) break;
    target = resolve(realpathSync(dirname(target)), readlinkSync(target));
  }
  return target;
}
