import { describeRomUse } from '@n2t/hack';
import type { SourceFile } from '@n2t/source';
import { type BuildOptions, isWholeProgram, translateSources } from '@n2t/toolchain';
import { readProgram } from '@n2t/toolchain/node';
import { buildOptionsFrom } from '../build-flags';
import type { Flags } from '../flags';
import { misuse } from '../outcome';
import { defaultOutput, STANDARD_OUTPUT, writeOutput } from '../output';
import { note, take } from '../terminal';

export function translate(path: string, flags: Flags<'translate'>): void {
  const sources = readProgram(path, ['.vm']);
  const options = buildOptionsFrom(flags);
  if (flags.emit) return emitIr(sources, options, flags.output);
  const { assembly, size, level } = take(translateSources(sources, options));
  writeOutput(
    flags.output ?? defaultOutput(path, '.asm'),
    assembly,
    sources.map((source) => source.path),
  );
  if (isWholeProgram(level)) note(describeRomUse(size));
}

export function emitIr(
  sources: readonly SourceFile[],
  options: BuildOptions,
  output = STANDARD_OUTPUT,
): void {
  if (options.level === 0) misuse('--emit ir: -O0 has no IR');
  const { ir = '' } = take(translateSources(sources, { ...options, keepIr: true }));
  writeOutput(
    output,
    ir,
    sources.map((source) => source.path),
  );
}
