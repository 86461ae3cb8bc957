import { closeSync, openSync, readSync, statSync } from 'node:fs';
import { basename, extname, join, resolve } from 'node:path';
import { fail, SourceFile } from '@n2t/source';
import type { From } from '../choose-sources';
import type { OsSource } from '../link-sources';
import { attempt } from './errors';
import {
  checkExists,
  extensionOf,
  filesIn,
  foldName,
  isFolder,
  namesIn,
  spelledAsOnDisk,
  statOf,
} from './paths';

const MEGABYTE = 2 ** 20;
export const MAX_INPUT_BYTES = 16 * MEGABYTE;
const CHUNK_BYTES = 2 ** 16;

/** The kinds of file that are compiled, that a program is linked from, and that can be run. */
export const COMPILED_EXTENSIONS: readonly string[] = ['.jack', '.java'];
export const SOURCE_EXTENSIONS: readonly string[] = [...COMPILED_EXTENSIONS, '.vm'];
export const PROGRAM_EXTENSIONS: readonly string[] = [...SOURCE_EXTENSIONS, '.asm', '.hack'];

export function readSource(path: string): SourceFile {
  checkExists(path);
  return new SourceFile(
    path,
    attempt('read', path, () => readBounded(path)),
  );
}

/** In chunks, since a pipe or a device has no size to check beforehand. */
function readBounded(path: string): Uint8Array {
  const descriptor = openSync(path, 'r');
  try {
    const chunks: Buffer[] = [];
    for (let total = 0; total <= MAX_INPUT_BYTES;) {
      const chunk = Buffer.allocUnsafe(CHUNK_BYTES);
      const size = readSync(descriptor, chunk);
      if (size === 0) return Buffer.concat(chunks);
      chunks.push(chunk.subarray(0, size));
      total += size;
    }
    return tooLarge(path);
  } finally {
    closeSync(descriptor);
  }
}

function tooLarge(path: string): never {
  return fail(path, `it is larger than the limit of ${MAX_INPUT_BYTES / MEGABYTE} MB`);
}

/** The files of the program at a path: a folder's sources, or else its one Hack program, if those kinds are wanted. */
export function programFilesAt(path: string, extensions: readonly string[]): string[] {
  if (!isFolder(path)) return [path];
  const sources = filesIn(path, ...extensions.filter((extension) => SOURCE_EXTENSIONS.includes(extension)));
  if (sources.length > 0) return sources;
  const kinds = ['.asm', '.hack'].filter((kind) => extensions.includes(kind));
  const programs = kinds.map((kind) => filesIn(path, kind)).find(({ length }) => length > 0) ?? [];
  if (programs.length <= 1) return programs;
  const isNamesake = (file: string): boolean =>
    foldName(basename(file, extname(file))) === foldName(basename(resolve(path)));
  return [
    programs.find(isNamesake) ??
      fail(path, `this folder has ${programs.length} programs`, { help: `name one, such as ${programs[0]}` }),
  ];
}

/** One file that has one of the extensions, or those of a folder's program that do. */
export function readProgram(path: string, extensions: readonly string[]): SourceFile[] {
  if (!isFolder(path)) return [readSourceOfKind(path, extensions)];
  const paths = programFilesAt(path, extensions);
  if (paths.length === 0)
    fail(path, `this folder has no ${extensions.join(' or ')} files`, {
      help: adviseOnFolder(path, extensions),
    });
  if (paths.reduce((sum, file) => sum + statSync(file).size, 0) > MAX_INPUT_BYTES) tooLarge(path);
  return paths.map(readSource);
}

export function readSourceOfKind(path: string, extensions: readonly string[]): SourceFile {
  if (isFolder(path) || !extensions.includes(extensionOf(path)))
    fail(path, `expected a ${extensions.join(' or ')} file`);
  // A class is named after its file, which the system may have found in another case.
  return readSource(spelledAsOnDisk(path));
}

function adviseOnFolder(folder: string, extensions: readonly string[]): string | undefined {
  const paths = namesIn(folder).map((name) => join(folder, name));
  if (paths.some((path) => extensionOf(path) === '.jack'))
    return 'n2t build takes Jack, and n2t compile makes VM code of it';
  const file = paths.find((path) => extensions.includes(extensionOf(path)));
  const inner = paths.find((path) => statOf(path)?.isDirectory() && filesIn(path, ...extensions).length > 0);
  return (file ?? inner) && `did you mean ${file ?? inner}?`;
}

/** Of two with one name, the later counts. */
export function osFilesIn(folder: string, from?: From): string[] {
  const [vm, jack] = [filesIn(folder, '.vm'), filesIn(folder, '.jack')];
  return from === 'vm' ? [...jack, ...vm] : [...vm, ...jack];
}

export function osInFolder(folder: string): OsSource {
  if (!isFolder(folder)) fail(folder, 'expected a folder of OS classes');
  if (osFilesIn(folder).length === 0)
    fail(folder, 'this folder has no .jack or .vm files to take OS classes from');
  return {
    name: folder,
    find: (className, from) => {
      const path = osFilesIn(folder, from).findLast((each) => basename(each, extname(each)) === className);
      return path === undefined ? undefined : readSource(path);
    },
  };
}
