// Between what users give and get, and what the workspaces use.
import { KBD } from '@n2t/hack';
import { asWord, describeBadAddress, describeBadWord, parseAddress, type Symbols } from '@n2t/runner';
import { fail, InputError, type Outcome, plainDiagnostic, SourceFile, unwrap } from '@n2t/source';
import { type Dump as InnerDump, type DumpWord, parseDump } from '@n2t/testing';
import type { BuildOptions } from '@n2t/toolchain';
import { osInFolder, readProgram } from '@n2t/toolchain/node';
import { N2tError } from './error';
import type { Diagnostic, Dump, Input, Ram, TranslateOptions } from './types';

export function guarded<T>(work: () => T): T {
  try {
    return work();
  } catch (error) {
    throw error instanceof InputError
      ? new N2tError(error.message, error.diagnostics.map(plainDiagnostic))
      : error;
  }
}

export function withDiagnostics<T>(outcome: Outcome<T>): [T, Diagnostic[]] {
  return [unwrap(outcome), outcome.diagnostics.map(plainDiagnostic)];
}

export function sourcesOf(input: Input, extensions: readonly string[]): SourceFile[] {
  if (typeof input === 'string' && input.includes('\n')) {
    fail(undefined, 'expected a path, and this is text', {
      help: `give text a name: { 'Main${extensions[0]}': text }`,
    });
  }
  const sources =
    typeof input === 'string'
      ? readProgram(input, extensions)
      : Object.entries(input).map(([name, text]) => new SourceFile(name, text));
  if (sources.length === 0) fail(undefined, 'there are no files');
  const stranger = sources.find(({ extension }) => !extensions.includes(extension));
  return stranger ? fail(stranger.path, `expected a ${extensions.join(' or ')} file`) : sources;
}

export function onlySourceOf(input: Input, extension: string): SourceFile {
  const [source, another] = sourcesOf(input, [extension]);
  return another ? fail(another.path, 'expected only one file') : source;
}

export function buildOptionsOf({
  level,
  os,
  allowUndefined,
  bootstrap,
  strict,
  portable,
  standardMath,
  from,
  official,
}: TranslateOptions): BuildOptions {
  checkChoice('level', level, [0, 1, 2, 's']);
  checkChoice('from', from, ['source', 'vm']);
  return {
    level,
    from,
    official,
    os: typeof os === 'string' ? osInFolder(os) : os,
    allowUndefined,
    bootstrap,
    strict,
    portable,
    standardMath,
  };
}

/** Users of plain JavaScript have no compiler to tell them. */
export function checkChoice<T>(option: string, value: T | undefined, choices: readonly T[]): void {
  if (value !== undefined && !choices.includes(value)) {
    fail(
      undefined,
      `${option} is one of ${choices.map((choice) => JSON.stringify(choice)).join(', ')}, not ${JSON.stringify(value)}`,
    );
  }
}

export function innerDumpOf(dump: Dump, symbols?: Symbols): InnerDump {
  if (typeof dump === 'string') return unwrap(parseDump(new SourceFile('dump', dump)));
  const words = new Map<number, DumpWord>();
  for (const [name, given] of Object.entries(dump)) {
    const first = parseAddress(name, symbols) ?? fail(undefined, describeBadAddress(name));
    [given].flat().forEach((value, index) => {
      if (first + index > KBD) fail(undefined, describeBadAddress(String(first + index)));
      words.set(first + index, {
        value: value === '*' ? value : (asWord(value) ?? fail(undefined, describeBadWord(String(value)))),
      });
    });
  }
  return words;
}

export function wordsOf(ram: Ram): ArrayLike<number> {
  return 'ram' in ram ? ram.ram : ram;
}
