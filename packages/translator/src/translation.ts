import type { Assembly } from '@n2t/hack';

export type Level = 0 | 1;

export interface Translation {
  readonly assembly: Assembly;
  /** The label of each function, which is its name unless that is no legal symbol. */
  readonly functions: ReadonlyMap<string, string>;
  /** The labels at which the program has gone wrong, and how. */
  readonly faults: ReadonlyMap<string, string>;
}
