import { existsSync, readFileSync, realpathSync } from 'node:fs';
import { join } from 'node:path';
import { type Diagnostic, InputError } from '@n2t/source';
import { attempt, extensionOf, isFile, isFolder, namesIn, readSource } from '@n2t/toolchain/node';
import { diffFiles } from '../diff';

/** How far along the course's tools each kind of file is. A file is made from those of its name at an earlier stage. */
const STAGES = [['.jack', '.java', '.hdl', '.tst'], ['.xml', '.vm', '.cmp', '.out'], ['.asm'], ['.hack']];

export interface FolderDiff {
  /** Each file that was compared or that one folder lacks, by its path below the folders. */
  readonly files: readonly { readonly path: string; readonly differences: readonly string[] }[];
  /** Files that only one folder has, and from which a file that was compared is made. */
  readonly sources: readonly string[];
}

/** Compares the files of one name, and a `.cmp` with the other folder's `.out`. */
export function diffFolders(expected: string, actual: string): FolderDiff {
  const [wanted, found] = [expected, actual].map((folder) => new Set(filesBelow(folder)));
  const pairs = [...wanted].flatMap((path) => {
    const output = `${stemOf(path)}.out`;
    const partners = extensionOf(path) === '.cmp' && !wanted.has(output) ? [path, output] : [path];
    return partners.filter((partner) => found.has(partner)).map((partner) => [path, partner]);
  });
  const paired = new Set(pairs.flat());
  const isSource = (path: string): boolean =>
    kindsMadeFrom(path).some((extension) => paired.has(stemOf(path) + extension));
  const alone = [...wanted, ...found].filter((path) => !paired.has(path));
  const files = [
    ...alone
      .filter((path) => !isSource(path))
      .map((path) => ({ path, differences: [`missing from ${wanted.has(path) ? actual : expected}`] })),
    ...pairs.map(([path, partner]) => ({
      path: partner,
      differences: differencesOf(join(expected, path), join(actual, partner)),
    })),
  ];
  return { files, sources: alone.filter(isSource) };
}

function stemOf(path: string): string {
  return path.slice(0, path.length - extensionOf(path).length);
}

function kindsMadeFrom(path: string): string[] {
  const stage = STAGES.findIndex((kinds) => kinds.includes(extensionOf(path)));
  return stage < 0 ? [] : STAGES.slice(stage + 1).flat();
}

/** @param above the real paths of the folders that lead here, so that a link back to one is not followed. */
function filesBelow(folder: string, above: readonly string[] = []): string[] {
  const identity = realpathSync(folder);
  if (above.includes(identity)) return [];
  return namesIn(folder).flatMap((name) => {
    const path = join(folder, name);
    if (isFile(path)) return [name];
    const isSearched = existsSync(path) && isFolder(path) && name !== '__MACOSX';
    return isSearched ? filesBelow(path, [...above, identity]).map((inner) => join(name, inner)) : [];
  });
}

/** A picture, or anything else that is not text, can only be the same or not. */
function differencesOf(expected: string, actual: string): string[] {
  const [wanted, found] = [expected, actual].map((path) => attempt('read', path, () => readFileSync(path)));
  if (wanted.equals(found)) return [];
  const whyNot = ([{ message }]: readonly Diagnostic[]): string[] => [
    `differs, and cannot be compared by line: ${message}`,
  ];
  try {
    const { value, diagnostics } = diffFiles(readSource(expected), readSource(actual));
    return value ?? whyNot(diagnostics.filter(({ severity }) => severity === 'error'));
  } catch (error) {
    if (error instanceof InputError) return whyNot(error.diagnostics);
    throw error;
  }
}
