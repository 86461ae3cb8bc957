import { encodeCompute, FIRST_VARIABLE, HEAP, KBD, SP, STACK } from '@n2t/hack';

/** The parts of RAM, as bits. An instruction that uses a pointer nearly always keeps to one of them. */
export enum Zone {
  Registers = 1,
  Statics = 2,
  Stack = 4,
  /** With the screen. */
  Heap = 8,
  Keyboard = 16,
}

/** A run of neighbouring zones below the keyboard. */
export interface Span {
  readonly zones: number;
  readonly first: number;
  readonly last: number;
}

/** Where each zone is, for one program. A wrong guess costs only speed. */
export class Zones {
  readonly starts: readonly number[];

  constructor(rom: Uint16Array) {
    this.starts = [0, FIRST_VARIABLE, stackStartOf(rom.subarray(0, 4)), HEAP, KBD];
  }

  of(address: number): Zone {
    const { starts } = this;
    let index = 0;
    while (index < starts.length - 1 && address >= starts[index + 1]) index++;
    return 1 << index;
  }

  /** The least span that holds all these zones but the keyboard, or else the heap. */
  spanOf(zones: number): Span {
    const plain = zones & ~Zone.Keyboard || Zone.Heap;
    const [low, high] = [31 - Math.clz32(plain & -plain), 32 - Math.clz32(plain)];
    return { zones: (1 << high) - (1 << low), first: this.starts[low], last: this.starts[high] - 1 };
  }
}

/** A translator that gives variables fixed addresses may start the stack just after them, wherever that is. */
function stackStartOf([start, ...rest]: Uint16Array): number {
  const setsSp = [encodeCompute('D', 'A', ''), SP, encodeCompute('M', 'D', '')].every(
    (word, index) => rest[index] === word,
  );
  // Some bootstraps skip the five words of a first frame.
  const isTheBooks = start >= STACK && start <= STACK + 5;
  return setsSp && !isTheBooks && start > FIRST_VARIABLE && start < HEAP ? start : STACK;
}
