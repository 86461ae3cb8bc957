import { statSync } from 'node:fs';
import { basename, dirname, resolve } from 'node:path';
import { type Diagnostic, InputError, type SourceFile } from '@n2t/source';
import { extensionOf, filesIn, isFile, readSource } from '@n2t/toolchain/node';
import { classifyScript } from '../script/classify';
import { findFile } from './find-file';
import { runCommand } from './shell-command';
import { referToVariables } from './shell-words';
import {
  DEFAULT_TIMEOUT,
  reasonToSkip,
  resultOf,
  skipped,
  testFile,
  type TestOptions,
  type TestResult,
} from './test-file';

export interface SuiteOptions extends TestOptions {
  /** A shell command that writes a folder's assembly. `{}` is the folder's path, and `{name}` its name. */
  readonly translator?: string;
}

export interface TimedResult extends TestResult {
  readonly seconds: number;
}

/** What became of running the translator on one folder. */
interface Attempt {
  readonly failure?: Diagnostic;
  /** The folder's assembly files as they were before it ran. */
  readonly before: ReadonlyMap<string, string>;
}

/** Runs scripts in order. Nothing that one folder holds or does can keep the others from their turn. */
export async function* testAll(
  scripts: readonly string[],
  options: SuiteOptions = {},
): AsyncGenerator<TimedResult> {
  const attempts = new Map<string, Attempt>();
  const testOne = async (path: string): Promise<TestResult> => {
    const folder = dirname(path);
    if (options.translator === undefined) return testFile(path, options);
    const script = readSource(path);
    const wanted = assemblyLoadedBy(script);
    if (wanted.length === 0)
      return skipped(path, reasonToSkip(script, options) ?? "it does not load the translator's output");

    const attempt = attempts.get(folder) ?? (await translateFolder(options.translator, folder, options));
    attempts.set(folder, attempt);
    // Assembly that was there before proves nothing about this translator.
    const unwritten = wanted
      .map((name) => findFile(folder, name))
      .find((file) => !isFile(file) || attempt.before.get(file) === stampOf(file));
    const failure =
      attempt.failure ??
      (unwritten === undefined
        ? undefined
        : error(folder, `the translator did not write ${basename(unwritten)}`));
    return failure ? resultOf(path, [failure]) : testFile(path, { ...options, own: true });
  };

  for (const path of scripts) {
    const start = performance.now();
    const result = await testOne(path).catch((thrown: unknown) =>
      resultOf(
        path,
        thrown instanceof InputError
          ? thrown.diagnostics
          : [error(path, `internal error: ${String(thrown)}`)],
      ),
    );
    yield { ...result, seconds: (performance.now() - start) / 1000 };
  }
}

/** The `.asm` files that a script loads, if its folder has VM code to make them from. */
function assemblyLoadedBy(file: SourceFile): string[] {
  const { simulator, loads, hasProgram, interactive } = classifyScript(file);
  if (simulator !== 'cpu' || interactive || filesIn(dirname(file.path), '.vm').length === 0) return [];
  return hasProgram ? loads.filter((name) => extensionOf(name) === '.asm') : [`${file.stem}.asm`];
}

async function translateFolder(
  command: string,
  folder: string,
  { timeout = DEFAULT_TIMEOUT }: SuiteOptions,
): Promise<Attempt> {
  const before = new Map(filesIn(folder, '.asm').map((file) => [file, stampOf(file)]));
  const withFolder = /\{(name)?\}/.test(command) ? command : `${command} {}`;
  const { failure, output } = await runCommand(
    referToVariables(withFolder, { '{}': 'N2T_FOLDER', '{name}': 'N2T_NAME' }),
    // An absolute path cannot be taken for an option, and survives a `cd`.
    { N2T_FOLDER: resolve(folder), N2T_NAME: basename(resolve(folder)) },
    timeout,
  );
  const notes = output
    .split(/\r?\n/)
    .filter((line) => line.trim() !== '')
    .slice(-10);
  return {
    before,
    failure: failure === undefined ? undefined : { ...error(folder, `the translator ${failure}`), notes },
  };
}

function stampOf(path: string): string {
  const { ino, ctimeNs, mtimeNs, size } = statSync(path, { bigint: true });
  return [ino, ctimeNs, mtimeNs, size].join();
}

function error(at: string, message: string): Diagnostic {
  return { severity: 'error', at, message };
}
