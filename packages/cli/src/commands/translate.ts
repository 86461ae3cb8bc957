import { translateSources } from '@n2t/toolchain';
import { readProgram } from '@n2t/toolchain/node';
import { buildOptionsFrom } from '../build-flags';
import type { Flags } from '../flags';
import { defaultOutput, writeOutput } from '../output';
import { take } from '../terminal';

export function translate(path: string, flags: Flags<'translate'>): void {
  const sources = readProgram(path, ['.vm']);
  const { assembly } = take(translateSources(sources, buildOptionsFrom(flags)));
  writeOutput(
    flags.output ?? defaultOutput(path, '.asm'),
    assembly,
    sources.map((source) => source.path),
  );
}
