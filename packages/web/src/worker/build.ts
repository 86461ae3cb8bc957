import { buildForDebugging, type Layer, type Text } from '@n2t/debugger';
import { plainDiagnostic, type PlainDiagnostic, SourceFile } from '@n2t/source';
import { chooseSources, type HackProgram, type OsSource } from '@n2t/toolchain';
import type { Level } from '@n2t/translator';
import type { FileText, Project } from '../messages';

export interface Built {
  readonly sources: readonly SourceFile[];
  readonly program: HackProgram | undefined;
  readonly diagnostics: readonly PlainDiagnostic[];
}

const LAYER_OF: Readonly<Record<string, Layer>> = { '.vm': 'vm', '.asm': 'assembly', '.hack': 'assembly' };

export function build({ files, os, options, problems }: Project, level: Level | undefined): Built {
  const sources = chooseSources(files.map(sourceOf), options.from);
  if (problems.length > 0) return { sources, program: undefined, diagnostics: problems };
  const { value, diagnostics } = buildForDebugging(sources, { ...options, level, os: os && osOf(os) });
  return { sources, program: value, diagnostics: diagnostics.map(plainDiagnostic) };
}

/** What there is to show of a program that does not build. */
export function textsOf(sources: readonly SourceFile[]): Text[] {
  return sources.map(({ path, text, extension }) => ({
    layer: LAYER_OF[extension] ?? 'source',
    path,
    text,
    origins: new Map(),
  }));
}

function sourceOf({ path, text }: FileText): SourceFile {
  return new SourceFile(path, text);
}

function osOf(files: readonly FileText[]): OsSource {
  const classes = new Map(files.map(sourceOf).map((file) => [file.stem, file]));
  return { name: '--os', find: (className) => classes.get(className) };
}
