import { counted, grouped, type Span } from '@n2t/source';
import { Pointer } from '@n2t/vm';
import type { Dump } from './dump';

export interface RamDifference {
  readonly address: number;
  readonly expected: number;
  /** Missing where the other dump leaves the address out. */
  readonly actual: number | undefined;
  readonly at?: Span;
}

const POINTER_NAMES = Object.keys(Pointer);

/** Addresses that `expected` leaves out are not compared, and `*` on either side matches anything. */
export function compareDumps(expected: Dump, actual: Dump): RamDifference[] {
  const differences: RamDifference[] = [];
  for (const [address, { value, at }] of expected) {
    const found = actual.get(address)?.value;
    if (value !== '*' && found !== '*' && found !== value)
      differences.push({ address, expected: value, actual: found, at });
  }
  return differences.sort((a, b) => a.address - b.address);
}

/** A line for each, or for the first `most`. */
export function describeDifferences(differences: readonly RamDifference[], most = Infinity): string[] {
  const lines = differences.slice(0, most).map(({ address, expected, actual }) => {
    const name = address < POINTER_NAMES.length ? ` (${POINTER_NAMES[address]})` : '';
    return `RAM[${address}]${name}: expected ${expected}, got ${actual ?? 'nothing'}`;
  });
  return differences.length > most ? [...lines, `and ${grouped(differences.length - most)} more`] : lines;
}

export function summariseDifferences({ length }: readonly RamDifference[]): string {
  return `${counted(length, 'word')} ${length === 1 ? 'differs' : 'differ'}`;
}
