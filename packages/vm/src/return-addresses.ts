import type { Bytecode } from './bytecode';

const WORD_VALUES = 0x10000;

/** Fits a command's number in a word: as it is, or in a very large program by counting return points as they come. */
export class ReturnAddresses {
  private readonly direct: boolean;
  private readonly points: number[] = [];
  private readonly words = new Map<number, number>();

  constructor(private readonly code: Bytecode) {
    this.direct = code.ops.length <= WORD_VALUES;
  }

  /** `undefined` once more return points have been used than a word can tell apart. */
  encode(index: number): number | undefined {
    if (this.direct) return index;
    if (!this.words.has(index) && this.points.length < WORD_VALUES)
      this.words.set(index, this.points.push(index) - 1);
    return this.words.get(index);
  }

  /** An address outside the program ends it, as it does on Hack. */
  decode(word: number): number {
    const index = this.direct ? word & 0xffff : this.points.at(word & 0xffff);
    return index !== undefined && index < this.code.ops.length ? index : this.code.end;
  }
}
