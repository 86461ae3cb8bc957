import { existsSync, realpathSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { fail, InputError, type Report } from '@n2t/source';
import { extensionOf, isFile, isFolder, namesIn } from '@n2t/toolchain/node';

const NOT_SEARCHED = ['node_modules', '__MACOSX'];

/** The scripts at or below each path, in name order, each once. A folder that cannot be read is reported. */
export function findScripts(paths: readonly string[], report: Report): string[] {
  const scripts: string[] = [];
  const seen = new Set<string>();
  const isNew = (identity: string): boolean => seen.size < seen.add(identity).size;

  const visit = (path: string): void => {
    if (isFile(path)) {
      // By its folder and not its own target: submissions may all link to one script.
      const identity = join(realpathSync(dirname(path)), basename(path));
      if (extensionOf(path) === '.tst' && isNew(identity)) scripts.push(path);
    } else if (existsSync(path) && isFolder(path) && isNew(realpathSync(path))) {
      for (const name of readableNames(path, report))
        if (!NOT_SEARCHED.includes(name)) visit(join(path, name));
    }
  };
  for (const path of paths) {
    if (!isFolder(path) && extensionOf(path) !== '.tst') fail(path, 'expected a .tst file or a folder');
    visit(path);
  }
  return scripts;
}

function readableNames(folder: string, report: Report): string[] {
  try {
    return namesIn(folder);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    report.take(error);
    return [];
  }
}

/** Part `index` of `count`, from 1. A folder's scripts stay together, since they may share an output file. */
export function shardOf(scripts: readonly string[], index: number, count: number): string[] {
  const folders = new Map(
    [...new Set(scripts.map((path) => dirname(path)))].map((folder, position) => [folder, position]),
  );
  return scripts.filter((path) => (folders.get(dirname(path)) ?? 0) % count === index - 1);
}
