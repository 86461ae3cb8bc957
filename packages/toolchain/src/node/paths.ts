// Questions about paths, with the same answers where the file system ignores case or stores accents apart.
import { existsSync, readdirSync, realpathSync, type Stats, statSync } from 'node:fs';
import { basename, dirname, extname, join } from 'node:path';
import { compareText, didYouMean, fail } from '@n2t/source';
import { attempt } from './errors';

const ABSENT = ['ENOENT', 'ENOTDIR', 'ELOOP', 'ENAMETOOLONG', 'EINVAL'];

/** Nothing if there is nothing there. To be kept from looking is an error, and not the same. */
export function statOf(path: string): Stats | undefined {
  return attempt('read', path, () => {
    try {
      return statSync(path);
    } catch (error) {
      if (ABSENT.includes((error as NodeJS.ErrnoException).code ?? '')) return undefined;
      throw error;
    }
  });
}

export function checkExists(path: string): Stats {
  const stats = statOf(path);
  if (stats) return stats;
  const folder = dirname(path);
  const help = statOf(folder)?.isDirectory() ? didYouMean(basename(path), namesIn(folder)) : undefined;
  return fail(path, 'no such file or folder', { help });
}

export function isFolder(path: string): boolean {
  return checkExists(path).isDirectory();
}

export function isFile(path: string): boolean {
  return statOf(path)?.isFile() === true;
}

export function extensionOf(path: string): string {
  return extname(path).toLowerCase();
}

/** In name order, without hidden names such as the `._` files that macOS leaves. */
export function namesIn(folder: string): string[] {
  const names = attempt('read', folder, () => readdirSync(folder));
  return names.filter((name) => !name.startsWith('.')).sort(compareText);
}

export function filesIn(folder: string, ...extensions: readonly string[]): string[] {
  return namesIn(folder)
    .filter((name) => extensions.includes(extensionOf(name)))
    .map((name) => join(folder, name))
    .filter(isFile);
}

/** Two names that Windows or macOS takes for the same file fold to the same text. */
export function foldName(name: string): string {
  return name.normalize().toLowerCase();
}

/** The path with its last name as its folder has it, if that differs only in case or in how accents are stored. */
export function spelledAsOnDisk(path: string): string {
  const name = basename(path);
  let names: string[];
  try {
    names = readdirSync(dirname(path));
  } catch {
    return path;
  }
  const near = names.includes(name)
    ? undefined
    : names.sort(compareText).find((other) => foldName(other) === foldName(name));
  return near === undefined ? path : path.slice(0, path.lastIndexOf(name)) + near;
}

/** Whether two paths lead to one existing file, through links or a file system that ignores case. */
export function isSameFile(a: string, b: string): boolean {
  if (![a, b].every((path) => existsSync(path) && isFile(path))) return false;
  const [first, second] = [statSync(a, { bigint: true }), statSync(b, { bigint: true })];
  // Some network drives number no files.
  if (first.ino === 0n) return realpathSync.native(a) === realpathSync.native(b);
  return first.dev === second.dev && first.ino === second.ino;
}
