import type { Assembly, Instruction, Rom } from '@n2t/hack';

/** A program beside what someone's assembler made of it. */
export interface Listing {
  readonly assembly: Assembly;
  /** By address. */
  readonly instructions: readonly Instruction[];
  readonly rom: Rom;
  /** The lines of their `.hack` file. */
  readonly written: readonly string[];
}
