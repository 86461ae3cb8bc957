import type { Difference } from './pair';
import type { Parting } from './parting';
import type { Deed } from './reference';

export interface Diagnosis {
  /** What it looks like, to follow the difference in the message. */
  readonly cause?: string;
  readonly help: string;
  /** The difference that shows it best. */
  readonly about?: Difference;
}

export type Rule = (parting: Parting, deed: Deed) => Diagnosis | undefined;
