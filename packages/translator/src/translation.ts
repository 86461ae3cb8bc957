import type { Assembly } from '@n2t/hack';
import type { CodeMap } from './code-map';

export type Level = 0 | 1 | 2 | 's';
export const LEVELS: readonly Level[] = [0, 1, 2, 's'];

export interface Translation {
  readonly assembly: Assembly;
  /** The label of each function, which is its name unless that is no legal symbol. */
  readonly functions: ReadonlyMap<string, string>;
  /** For the label of code that stands apart from any function, such as a table: whose size it counts towards. */
  readonly owners?: ReadonlyMap<string, string>;
  /** The labels at which the program has gone wrong, and how. */
  readonly faults: ReadonlyMap<string, string>;
  /** Worked out on demand, since most translations are only printed. */
  readonly mapCode: () => CodeMap;
  /** The IR that it was made from, if that was asked for. `-O0` has none. */
  readonly ir?: string;
}

/** Assembly has this label if the functions that an emulator watches get their argument in D. */
export const ARGUMENT_IN_D = '$argumentInD';

/** The cycles that `while (n > 0) { let n = n - 1; }` takes for a trip, which is what delays are made of. */
export const SPIN_CYCLES: Readonly<Record<Level, number>> = { 0: 74, 1: 8, 2: 4, s: 4 };
