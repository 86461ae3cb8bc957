import { basename, dirname } from 'node:path';
import { type ChipLibrary, type Composite, loadChip } from '@n2t/hardware';
import { fail, type Outcome, type SourceFile } from '@n2t/source';
import { filesIn, foldName, isFolder } from './paths';
import { readSource } from './read';

export interface ChipOptions {
  /** Folders with more of the user's own chips. A chip's own folder comes first, and the built-in chips last. */
  readonly chips?: readonly string[];
  readonly official?: boolean;
}

/** Checks a chip, and every chip of the user's that it is made of. */
export function readChip(file: SourceFile, { chips = [], official }: ChipOptions): Outcome<Composite> {
  for (const folder of chips)
    if (!isFolder(folder)) fail(folder, 'this is not a folder, so no chips can be taken from it');
  return loadChip(file, libraryIn([dirname(file.path), ...chips]), { official });
}

function libraryIn(folders: readonly string[]): ChipLibrary {
  const paths = folders.flatMap((folder) => filesIn(folder, '.hdl'));
  const stemOf = (path: string): string => basename(path).slice(0, -'.hdl'.length).normalize();
  return {
    names: () => paths.map(stemOf),
    find(name) {
      const path =
        paths.find((each) => stemOf(each) === name) ??
        paths.find((each) => foldName(stemOf(each)) === foldName(name));
      return path === undefined ? undefined : readSource(path);
    },
  };
}
