import type { Span } from '@n2t/source';

/** Machine code, with the way back to where it came from. */
export interface Rom {
  readonly words: Uint16Array;
  readonly labels: ReadonlyMap<string, number>;
  /** The RAM address of each. */
  readonly variables: ReadonlyMap<string, number>;
  /** By address. */
  readonly origins: readonly (Span | undefined)[];
}
