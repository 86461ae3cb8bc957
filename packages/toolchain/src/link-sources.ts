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

/** Where OS classes come from. */
export interface OsSource {
  readonly name: string;
  find(className: string): SourceFile | undefined;
}

export interface BuildOptions extends Omit<LinkOptions, 'library'> {
  readonly level?: Level;
  /** The bundled OS by default, and none for `false`. */
  readonly os?: OsSource | false;
  readonly strict?: boolean;
  /** Compile to the book's VM commands alone. */
  readonly portable?: boolean;
  readonly keepIr?: boolean;
  /** Without a level, build VM code at -O2 as source is. */
  readonly wholeByDefault?: boolean;
  /** The program's own `Math` may be assumed to multiply and divide correctly. */
  readonly standardMath?: boolean;
}

export const BUNDLED_OS = 'the bundled OS';

export function isSource({ extension }: SourceFile): boolean {
  return extension === '.jack' || extension === '.java';
}

/** The text of each class's `.vm` file, by its name. Of the `neighbours` only the names are known. */
export function compileSources(
  sources: readonly SourceFile[],
  neighbours: readonly string[],
  { strict, portable }: Pick<BuildOptions, 'strict' | 'portable'> = {},
): Outcome<Record<string, string>> {
  const { value, diagnostics } = compile(sources, {
    strict,
    portable,
    library: OS_CLASSES,
    opaque: neighbours,
  });
  return {
    value: value && Object.fromEntries(value.map((file) => [`${file.name}.vm`, printVm(file)])),
    diagnostics,
  };
}

/** Source is compiled, and a `.vm` file is used unless that gives one of the same name. */
export function linkSources(sources: readonly SourceFile[], options: BuildOptions): Outcome<VmProgram> {
  const report = new Report();
  const { strict, portable } = options;
  const vmSources = sources.filter((source) => !isSource(source));
  const compileSome = (some: readonly SourceFile[]): VmFile[] | undefined =>
    report.take(
      compile(some, {
        strict,
        portable,
        library: OS_CLASSES,
        opaque: vmSources.map(({ stem }) => stem),
        willLink: true,
      }),
    );

  const hasSource = vmSources.length < sources.length;
  const compiled = hasSource ? compileSome(sources.filter(isSource)) : [];
  if (!compiled) return report.finish();
  const compiledNames = new Set(compiled.map(({ name }) => name));
  const files = [
    ...compiled,
    ...vmSources.filter(({ stem }) => !compiledNames.has(stem)).map((source) => parseVm(source, report)),
  ];
  if (hasSource && options.bootstrap !== false && !checkHasStart(files, report)) return report.finish();

  const os = options.os ?? bundledOs(options.level ?? 1);
  const library: Library | undefined = os
    ? { name: os.name, load: (className) => load(os.find(className)) }
    : undefined;
  const load = (source: SourceFile | undefined): VmFile | undefined =>
    source && (isSource(source) ? compileSome([source])?.[0] : parseVm(source, report));
  const { value, diagnostics } = link(files, { ...options, library });
  // A line that could not be read may be the very `return` that a warning would ask for.
  report.take({
    diagnostics: report.failed ? diagnostics.filter(({ severity }) => severity !== 'warning') : diagnostics,
  });
  return report.finish(value);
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
