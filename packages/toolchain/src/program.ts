import type { Assembly, Rom } from '@n2t/hack';
import type { CodeMap, Level } from '@n2t/translator';
import type { VmProgram } from '@n2t/vm';

/** Machine code, and what is known of where it came from. */
export interface HackProgram {
  readonly kind: 'hack';
  readonly rom: Rom;
  /** The ROM addresses at which the program has gone wrong, and how. */
  readonly faults: ReadonlyMap<number, string>;
  /** What it was translated from, if it was. */
  readonly vm?: VmProgram;
  readonly assembly?: Assembly;
  readonly level?: Level;
  readonly mapCode?: () => CodeMap;
}

/** Something ready to run: on the Hack computer, or on the VM interpreter. */
export type Program = HackProgram | { readonly kind: 'vm'; readonly vm: VmProgram };

export type Engine = 'jit' | 'interpreter' | 'vm';

/** At these levels, only RAM from 2048 up is as the VM has it. */
export function isWholeProgram(level: Level | undefined): level is 2 | 's' {
  return level === 2 || level === 's';
}
