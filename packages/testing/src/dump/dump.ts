import { toWord } from '@n2t/hack';
import type { Span } from '@n2t/source';

export interface DumpWord {
  /** Signed, or `*` for any value. */
  readonly value: number | '*';
  readonly at?: Span;
}

/** Some words of RAM, by address. */
export type Dump = ReadonlyMap<number, DumpWord>;

const WORDS_PER_LINE = 16;

export function dumpOf(
  ram: ArrayLike<number>,
  addresses: Iterable<number> = Array.from(ram, (_, address) => address),
): Dump {
  return new Map(
    [...addresses]
      .filter((address) => address < ram.length)
      .map((address) => [address, { value: toWord(ram[address]) }]),
  );
}

export function printDump(dump: Dump): string {
  const lines: { first: number; values: DumpWord['value'][] }[] = [];
  for (const [address, { value }] of [...dump].sort(([a], [b]) => a - b)) {
    const line = lines.at(-1);
    if (line && line.first + line.values.length === address && line.values.length < WORDS_PER_LINE)
      line.values.push(value);
    else lines.push({ first: address, values: [value] });
  }
  return lines.map(({ first, values }) => `${first}: ${values.join(' ')}\n`).join('');
}
