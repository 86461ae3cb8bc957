import { counted, grouped, type Span } from '@n2t/source';
import { HEAP_BASE, type Site } from '@n2t/vm';
import { type Blocks, HEAP_END } from './blocks';
import { describeTrace, type Trace } from './call-stack';

const USUAL_HEADER = 2;

/** The blocks in use that one line allocated. */
interface Holder {
  readonly trace: Trace;
  words: number;
  blocks: number;
}

/** Words are counted as they were asked for, without what the allocator adds to each block. */
export interface HeapUse {
  readonly words: number;
  readonly blocks: number;
  readonly peakWords: number;
  /** The size of the block that `Memory.alloc` is being asked for, or 0. */
  readonly asked: number;
  /** The largest first. */
  readonly holders: readonly Holder[];
}

export function heapUseOf({ live, wordsInUse, mostWordsInUse }: Blocks, asked: number): HeapUse {
  const byLine = new Map<string, Holder>();
  for (const { allocated, size } of live) {
    const line = describeTrace(allocated);
    const holder = byLine.get(line) ?? { trace: allocated, words: 0, blocks: 0 };
    holder.words += size;
    holder.blocks++;
    byLine.set(line, holder);
  }
  const holders = [...byLine.values()].sort((a, b) => b.words - a.words);
  return { words: wordsInUse, blocks: live.size, peakWords: mostWordsInUse, asked, holders };
}

/** Allocators differ in what they add to a block and waste around it, so this is generous. */
export function isNearlyFull({ words, blocks, asked }: HeapUse): boolean {
  return words + USUAL_HEADER * blocks + asked > 0.75 * (HEAP_END - HEAP_BASE);
}

export function describeHeapUse({ words, blocks, peakWords, holders }: HeapUse, most = Infinity): string[] {
  const peak = peakWords > words ? `, and held ${grouped(peakWords)} at the most` : '';
  const total = `the heap has room for ${grouped(HEAP_END - HEAP_BASE)} words, and holds ${grouped(words)} in ${counted(blocks, 'block')}${peak}`;
  if (holders.length === 0) return [total];
  const row = (...[size, count, place]: string[]): string =>
    `${size.padStart(8)}${count.padStart(8)}  ${place}`;
  return [
    `${total}:`,
    row('words', 'blocks', 'allocated at'),
    ...holders
      .slice(0, most)
      .map((each) => row(grouped(each.words), grouped(each.blocks), describeTrace(each.trace))),
    ...(holders.length > most ? [row('', '', `… and ${counted(holders.length - most, 'more line')}`)] : []),
  ];
}

/** For JSON. */
export function plainHeapUse({ holders }: HeapUse): object[] {
  const lineOf = ({ file, start }: Span): object => ({ file: file.path, line: file.positionAt(start).line });
  const plainSite = ({ routine, command }: Site): object => ({
    function: routine.name,
    ...lineOf(command.span),
  });
  return holders.map(({ trace: { site, caller }, words, blocks }) => ({
    ...plainSite(site),
    calledFrom: caller && plainSite(caller),
    words,
    blocks,
  }));
}
