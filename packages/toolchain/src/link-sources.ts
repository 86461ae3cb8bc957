import { compile } from '@n2t/frontend';
import { OS_CLASSES, vmCodeOf } from '@n2t/os';
import { didYouMean, type Outcome, Report, SourceFile } from '@n2t/source';
import { type Level, SPIN_CYCLES } from '@n2t/translator';
import {
  ENTRY_FUNCTION,
  type Library,
  link,
  type LinkOptions,
  parseVm,
  printVm,
  type VmFile,
  type VmProgram,
} from '@n2t/vm';
import { chooseSources, type From, isSource, overruledVmFiles } from './choose-sources';

/** Where OS classes come from. */
export interface OsSource {
  readonly name: string;
  find(className: string, from?: From): SourceFile | undefined;
}

export interface BuildOptions extends Omit<LinkOptions, 'library'> {
  readonly level?: Level;
  /** The bundled OS by default, and none for `false`. */
  readonly os?: OsSource | false;
  /** Which counts where a class has both source and a `.vm` file. By default the source, with a note if they differ. */
  readonly from?: From;
  readonly strict?: boolean;
  /** Compile to the book's VM commands alone. */
  readonly portable?: boolean;
  /** It is built to be run here, where a write through null is warned of as it happens. */
  readonly willRun?: boolean;
  readonly keepIr?: boolean;
  /** Without a level, build VM code at -O2 as source is. */
  readonly wholeByDefault?: boolean;
  /** The program's own `Math` may be assumed to multiply and divide correctly. */
  readonly standardMath?: boolean;
}

export const BUNDLED_OS = 'the bundled OS';

/** The text of each class's `.vm` file, by its name. Of the `neighbours` only the names are known. */
export function compileSources(
  sources: readonly SourceFile[],
  neighbours: readonly string[],
  { strict, portable, official }: Pick<BuildOptions, 'strict' | 'portable' | 'official'> = {},
): Outcome<Record<string, string>> {
  const { value, diagnostics } = compile(sources, {
    strict,
    portable,
    official,
    library: OS_CLASSES,
    opaque: neighbours,
  });
  return {
    value: value && Object.fromEntries(value.map((file) => [`${file.name}.vm`, printVm(file)])),
    diagnostics,
  };
}

/** Compiles source, and links it with the `.vm` files and the OS. */
export function linkSources(given: readonly SourceFile[], options: BuildOptions): Outcome<VmProgram> {
  const report = new Report();
  const { strict, portable, official, from } = options;
  const sources = chooseSources(given, from);
  const vmSources = sources.filter((source) => !isSource(source));
  const compileSome = (some: readonly SourceFile[]): VmFile[] | undefined =>
    report.take(
      compile(some, {
        strict,
        portable,
        official,
        library: OS_CLASSES,
        opaque: vmSources.map(({ stem }) => stem),
        willLink: true,
      }),
    );

  const hasSource = vmSources.length < sources.length;
  const compiled = hasSource ? compileSome(sources.filter(isSource)) : [];
  if (!compiled) return report.finish();
  // A Java file may hold classes of any name, so only now is it known which have both forms.
  const preferred = new Set(from === 'vm' ? vmSources.map(({ stem }) => stem) : []);
  const used = compiled.filter(({ name }) => !preferred.has(name));
  const usedNames = new Set(used.map(({ name }) => name));
  const files = [
    ...used,
    ...vmSources
      .filter(({ stem }) => !usedNames.has(stem))
      .map((source) => parseVm(source, report, { official })),
  ];
  if (from === undefined) noteOverruled(overruledVmFiles(sources, used), report);
  if (hasSource && options.bootstrap !== false && !checkHasStart(files, report)) return report.finish();

  const os = options.os ?? bundledOs(options.level ?? 1);
  const library: Library | undefined = os
    ? { name: os.name, load: (className) => load(os.find(className, from)) }
    : undefined;
  const load = (source: SourceFile | undefined): VmFile | undefined =>
    source && (isSource(source) ? compileSome([source])?.[0] : parseVm(source, report, { official }));
  const { value, diagnostics } = link(files, { ...options, library });
  // A line that could not be read may be the very `return` that a warning would ask for.
  report.take({
    diagnostics: report.failed ? diagnostics.filter(({ severity }) => severity !== 'warning') : diagnostics,
  });
  return report.finish(value);
}

function noteOverruled(files: readonly SourceFile[], report: Report): void {
  if (files.length === 0) return;
  const names = files.map(({ name }) => name).join(', ');
  const [differ, them] = files.length === 1 ? ['differs', 'it'] : ['differ', 'them'];
  report.note(
    `using the source, not ${names}, which ${differ} from what n2t compiles; --from vm uses ${them}`,
  );
}

function bundledOs(level: Level): OsSource {
  return {
    name: BUNDLED_OS,
    find: (className) => {
      const text = vmCodeOf(className, SPIN_CYCLES[level]);
      return text === undefined ? undefined : new SourceFile(`<os>/${className}.vm`, text);
    },
  };
}

function checkHasStart(files: readonly VmFile[], report: Report): boolean {
  const names = files.flatMap(({ commands }) =>
    commands.flatMap((command) => (command.kind === 'function' ? [command.name] : [])),
  );
  if (names.includes('Main.main') || names.includes(ENTRY_FUNCTION)) return true;
  reportNoStart(files[0].path, names, report);
  return false;
}

export function reportNoStart(path: string, functions: readonly string[], report: Report): void {
  if (path.toLowerCase().endsWith('.java'))
    return report.error(path, 'no class has a static void main(String[] args)');
  report.error(path, 'the program has no Main.main to start at', {
    help:
      didYouMean('Main.main', functions)?.replace(/did you mean (.*)\?/, 'is $1 meant to be it?') ??
      'write function void main() in Main.jack, and name the folder',
  });
}
