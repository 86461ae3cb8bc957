import type { Span } from '../zones';
import type { Test, Unknown, Value } from './value';

/** The machine at the moment that compiled code hands over. RAM is always up to date by then. */
export interface Exit {
  readonly pc: Value;
  readonly a: Value;
  readonly d: Value;
  /** Instructions that have run, and have not been taken from the budget. */
  readonly cycles: number;
}

/** Leaves for the interpreter unless `pointer` is from `least` to `most`. Later accesses near it narrow those bounds. */
export interface Guard {
  readonly kind: 'guard';
  readonly pointer: Value;
  /** Every access that it covers is within this. */
  readonly span: Span;
  least: number;
  most: number;
  isNeeded: boolean;
  readonly exit: Exit;
  /** The WebAssembly local that holds the checked address. */
  local: number;
}

/** A word of RAM whose address is known to be legal. */
export interface Access {
  readonly address: Value;
  /** Without one, the address is a constant or has a check of its own. */
  readonly guard: Guard | undefined;
  /** The zones that it may be in. */
  readonly zones: number;
}

export interface Store {
  readonly kind: 'store';
  readonly access: Access;
  readonly value: Value;
  /** Overwritten before anything could see it. */
  dead: boolean;
}

/** What the region was wrong to expect, if that is why it leaves. */
export enum Surprise {
  None,
  Way,
  Address,
}

export type Step =
  | Guard
  | Store
  | { readonly kind: 'load'; readonly access: Access; readonly result: Unknown }
  | { readonly kind: 'define'; readonly result: Unknown }
  /** Gives back the cycles by which the way that a choice took is shorter than the other. */
  | { readonly kind: 'refund'; readonly cycles: Value }
  /** Lists the jump that has just been taken, and leaves if that fills the journal. */
  | { readonly kind: 'listJump'; readonly from: number; readonly exit: Exit }
  /** These leave for the interpreter: unless the exit's A is legal to read, and if a write to it is watched. */
  | { readonly kind: 'checkRead' | 'checkWatch'; readonly exit: Exit }
  | { readonly kind: 'leaveIf'; readonly test: Test; readonly exit: Exit; readonly surprise: Surprise }
  /** Leaves for the interpreter, which reports the fault, unless a value is from 0 to `most`. */
  | { readonly kind: 'checkRange'; readonly value: Value; readonly most: number; readonly exit: Exit };

/** To a node of the same region. */
export interface Edge {
  readonly kind: 'edge';
  readonly to: Node;
  readonly cycles: number;
  /** The value that this way gives to each unknown that depends on the way. */
  readonly moves: Move[];
  /** An edge back to the head of a loop tests the budget, and leaves here when it is low. */
  readonly exit: Exit | undefined;
}

export interface Move {
  readonly to: Unknown;
  readonly value: Value;
}

export type Ending =
  | Edge
  /** Goes on in whatever code there is for the exit's PC. */
  | { readonly kind: 'goto'; readonly exit: Exit }
  /** Has the interpreter run the instruction at the exit's PC. */
  | { readonly kind: 'leave'; readonly exit: Exit; readonly surprise: Surprise }
  /** `unlikely` is next if the test holds. */
  | { readonly kind: 'branch'; readonly test: Test; readonly unlikely: Tree; readonly likely: Tree };

export interface Tree {
  readonly steps: readonly Step[];
  readonly ending: Ending;
}

/** The start of a block's code, or of a loop's. */
export interface Node {
  /** As in an exit. It is that of the longest way here, and shorter ways add the difference to the budget. */
  cycles: number;
  /** The edges that lead forward to it. */
  edgeCount: number;
}

export type Part =
  | { readonly kind: 'block'; readonly node: Node; readonly tree: Tree }
  /** `start` runs once, and ends with an edge to the first part of the body. */
  | { readonly kind: 'loop'; readonly node: Node; readonly start: Tree; readonly body: readonly Part[] };

/** The likely code from one address, with its loops and the functions that it calls. It becomes one WebAssembly function. */
export interface Region {
  readonly head: number;
  readonly a: Unknown;
  readonly d: Unknown;
  readonly parts: readonly Part[];
  /** The most instructions that can run between two tests of the budget. */
  readonly longestPath: number;
  /** In instructions. */
  readonly size: number;
  /** The addresses at which its blocks start, which are unlikely to need regions of their own. */
  readonly covers: readonly number[];
}
