import { type BASE_OF, Pointer, TEMP_BASE } from '@n2t/vm';
import type { Place } from '../ir/ir';

/** Where a place is in RAM: at `offset` from the address that `base` holds, or at `offset` itself. */
export interface Home {
  readonly base: Place | undefined;
  readonly offset: number;
}

const FIRST_SCRATCH = 13;
const NAMES = Object.keys(Pointer);

const pointer = (index: number): Place => ({ kind: 'place', segment: 'pointer', index, anywhere: false });

/** LCL and ARG are taken as the two pointers before THIS. */
const BASES = {
  local: pointer(Pointer.LCL - Pointer.THIS),
  argument: pointer(Pointer.ARG - Pointer.THIS),
  this: pointer(0),
  that: pointer(1),
} satisfies Record<keyof typeof BASE_OF, Place>;

export function homeOf({ segment, index, base }: Place): Home {
  switch (segment) {
    case 'static':
    case 'slot':
    case 'heap':
      return { base, offset: index };
    case 'pointer':
      return { base: undefined, offset: Pointer.THIS + index };
    case 'temp':
      return { base: undefined, offset: TEMP_BASE + index };
    case 'scratch':
      return { base: undefined, offset: FIRST_SCRATCH + index };
    case 'variable':
      throw new Error('a variable was given no slot');
    default:
      return { base: BASES[segment], offset: index };
  }
}

/** Statics go by number: with dead functions gone, the assembler would no longer give them the book's addresses. */
export function nameOfAddress(address: number): string | number {
  return NAMES[address] ?? (address < 16 ? `R${address}` : address);
}
