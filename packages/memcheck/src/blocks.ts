import { KEYBOARD } from '@n2t/vm';
import type { Trace } from './call-stack';
import { Tag } from './tags';

/** The screen starts here. */
export const HEAP_END = 16384;

/** More than the blocks that the heap can hold and the pointers that RAM can hold, together. */
const CAPACITY = 2 ** 16;

export interface Block {
  readonly tag: number;
  readonly start: number;
  readonly size: number;
  readonly allocated: Trace;
  freed?: Trace;
}

/** The blocks that are in use, and the freed ones that something may still point to. */
export class Blocks {
  /** By tag, for the fast path. A freed block ends where it starts, so that no address is within it. */
  readonly starts = new Int32Array(CAPACITY);
  readonly ends = new Int32Array(CAPACITY);
  readonly live = new Set<Block>();
  wordsInUse = 0;
  mostWordsInUse = 0;
  private readonly byTag: Block[] = [];
  /** By address, the tag of the live block that has it. A block of no words still has its start. */
  private readonly owners = new Uint16Array(KEYBOARD + 1);
  private spareTags: number[] = [];
  private nextTag: number = Tag.FirstBlock;

  /** @param tags those of RAM. */
  constructor(private readonly tags: Int32Array) {}

  withTag(tag: number): Block | undefined {
    return this.byTag[tag];
  }

  at(address: number): Block | undefined {
    return this.byTag[this.owners[address]];
  }

  /** A live block that has any of these words. */
  overlapping(start: number, size: number): Block | undefined {
    for (let address = start; address < start + size; address++)
      if (this.owners[address] !== 0) return this.at(address);
    return undefined;
  }

  allocate(start: number, size: number, allocated: Trace): Block {
    const block = { tag: this.freshTag(), start, size, allocated };
    const { tag } = block;
    this.byTag[tag] = block;
    this.starts[tag] = start;
    this.ends[tag] = start + size;
    this.owners.fill(tag, start, start + Math.max(size, 1));
    this.live.add(block);
    this.wordsInUse += size;
    this.mostWordsInUse = Math.max(this.mostWordsInUse, this.wordsInUse);
    return block;
  }

  free(block: Block, freed: Trace): void {
    const { tag, start, size } = block;
    block.freed = freed;
    this.ends[tag] = start;
    this.owners.fill(0, start, start + Math.max(size, 1));
    this.tags.fill(Tag.Plain, start, start + size);
    this.live.delete(block);
    this.wordsInUse -= size;
  }

  /** A freed block's tag is given out again only once no word of RAM has it. */
  private freshTag(): number {
    if (this.nextTag < CAPACITY) return this.nextTag++;
    if (this.spareTags.length === 0) {
      const held = new Set(this.tags);
      this.spareTags = this.byTag.flatMap(({ tag, freed }) => (freed && !held.has(tag) ? tag : []));
    }
    const tag = this.spareTags.pop();
    if (tag === undefined) throw new Error('there are more blocks than RAM can point to');
    return tag;
  }
}
