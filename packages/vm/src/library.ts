import type { SourceFile, Span } from '@n2t/source';
import type { VmFile } from './command';
import { ENTRY_FUNCTION } from './program';

/** Classes to take from when a program lacks them. */
export interface Library {
  /** What notes call it. */
  readonly name: string;
  load(className: string): VmFile | undefined;
}

export const OS_CLASSES: readonly string[] = [
  'Array',
  'Keyboard',
  'Math',
  'Memory',
  'Output',
  'Screen',
  'String',
  'Sys',
];

const verdicts = new WeakMap<SourceFile, boolean>();

/** Whether text is in an OS class that its user has no source for, or in what the compiler made up. A fault there is blamed on the caller. */
export function isOsCode({ file }: Span): boolean {
  let verdict = verdicts.get(file);
  if (verdict === undefined) {
    // A Sys that does not start Main is a program of its own, as in project 8.
    const isOsClass =
      OS_CLASSES.includes(file.stem) && (file.stem !== 'Sys' || file.text.includes('Main.main'));
    verdicts.set(file, (verdict = (isOsClass && file.extension === '.vm') || file.path.startsWith('<')));
  }
  return verdict;
}

export function classOf(functionName: string): string {
  const dot = functionName.indexOf('.');
  return dot < 0 ? '' : functionName.slice(0, dot);
}

/** The library's classes that `files` need, directly or through each other. A class is taken whole or not at all. */
export function takeMissingClasses(
  files: readonly VmFile[],
  library: Library,
  wantsEntry: boolean,
): VmFile[] {
  const present = new Set(files.map(({ name }) => name));
  const wanted = new Set<string>(wantsEntry ? [classOf(ENTRY_FUNCTION)] : []);
  const scan = ({ commands }: VmFile): void => {
    for (const command of commands) {
      if (command.kind === 'function') present.add(classOf(command.name));
      if (command.kind === 'call') wanted.add(classOf(command.name));
    }
  };
  files.forEach(scan);

  const taken: VmFile[] = [];
  for (const className of wanted) {
    const file = present.has(className) ? undefined : library.load(className);
    if (!file) continue;
    taken.push(file);
    scan(file);
  }
  return taken;
}
