import type { Trace } from './call-stack';
import type { Source } from './errors';
import { ALL_BITS, MOST_SOURCES, sourceOf, unknownTag } from './tags';

/** Numbers the places where unknown values are read: one number for each line that reads and line that allocated. */
export class Sources {
  private readonly sources: Source[] = [];
  private readonly numbers = new Map<Trace, Map<Trace, number>>();

  /** Once the numbers run out, a value is still unknown, but not where it came from. */
  tagFor(source: Source): number {
    const byAllocation = this.numbers.get(source.read) ?? new Map<Trace, number>();
    const isFull = this.sources.length === MOST_SOURCES - 1;
    const number =
      byAllocation.get(source.block.allocated) ?? (isFull ? MOST_SOURCES : this.sources.push(source));
    this.numbers.set(source.read, byAllocation.set(source.block.allocated, number));
    return unknownTag(number, ALL_BITS);
  }

  of(tag: number): Source | undefined {
    return this.sources[sourceOf(tag) - 1];
  }
}
