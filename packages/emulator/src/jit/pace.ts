/** When compiling is worth its cost. Times are in interpreted cycles. */
export interface Pace {
  /** The least time between two batches. */
  readonly gap: number;
  /** The time to compile one instruction. The next batch waits as long as the last one took. */
  readonly compiling: number;
  /** How often an address is arrived at, or a region surprised, before it earns compiling. */
  readonly patience: number;
  /** How often a small region is entered before it earns a large one. */
  readonly promotion: number;
}

export const USUAL: Pace = { gap: 1_000_000, compiling: 1000, patience: 200, promotion: 50_000 };

/** So that small tests reach every kind of compiled code. */
export const EAGER: Pace = { gap: 200, compiling: 0, patience: 2, promotion: 10 };
