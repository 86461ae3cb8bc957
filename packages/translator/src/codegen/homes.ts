import { BASE_OF, Pointer, TEMP_BASE } from '@n2t/vm';
import type { Place } from '../ir/ir';

export type Base = (typeof BASE_OF)[keyof typeof BASE_OF];

/** Where a place is in RAM: at `offset` from a pointer's value, or at `offset` itself. */
export interface Home {
  readonly base: Base | undefined;
  readonly offset: number;
}

const FIRST_SCRATCH = 13;
const NAMES = Object.keys(Pointer);

export function homeOf({ segment, index }: Place): Home {
  switch (segment) {
    case 'static':
      return { base: undefined, offset: index };
    case 'pointer':
      return { base: undefined, offset: Pointer.THIS + index };
    case 'temp':
      return { base: undefined, offset: TEMP_BASE + index };
    case 'scratch':
      return { base: undefined, offset: FIRST_SCRATCH + index };
    default:
      return { base: BASE_OF[segment], offset: index };
  }
}

/** Statics go by number: with dead functions gone, the assembler would no longer give them the book's addresses. */
export function nameOfAddress(address: number): string | number {
  return NAMES[address] ?? (address < 16 ? `R${address}` : address);
}
