import type { Outcome, SourceFile } from '@n2t/source';
import { type BuildOptions, buildRom, type HackProgram } from '@n2t/toolchain';

/** Without a level, takes the lowest that fits the ROM: the lower, the more there is to see. */
export function buildForDebugging(
  sources: readonly SourceFile[],
  options: BuildOptions,
): Outcome<HackProgram> {
  for (const level of options.level === undefined ? ([0, 1] as const) : []) {
    const outcome = buildRom(sources, { ...options, level });
    if (outcome.value) return outcome;
  }
  return buildRom(sources, { ...options, wholeByDefault: true });
}
