import type { Unknown, Value } from './value';

/** The machine at the moment that compiled code hands over. RAM is always up to date by then. */
export interface Exit {
  readonly pc: Value;
  readonly a: Value;
  readonly d: Value;
  /** Instructions run since the region's head. */
  readonly cycles: number;
}

/** Leaves for the interpreter unless `base` plus each offset from `lowest` to `highest` is plain RAM. */
export interface Guard {
  readonly kind: 'guard';
  readonly base: Unknown;
  lowest: number;
  highest: number;
  /** The least and the most that `base` itself may be. */
  floor: number;
  ceiling: number;
  readonly exit: Exit;
  /** The WebAssembly local that holds the checked address. */
  local: number;
}

/** Leaves for the interpreter unless one address is legal, and not a watched keyboard. */
export interface Check {
  readonly kind: 'check';
  readonly address: Value;
  readonly exit: Exit;
}

export interface Load {
  readonly kind: 'load';
  readonly address: Value;
  readonly guard: Guard | undefined;
  readonly result: Unknown;
}

export interface Store {
  readonly kind: 'store';
  readonly address: Value;
  readonly guard: Guard | undefined;
  readonly value: Value;
  /** Overwritten before anything could see it. */
  dead: boolean;
}

export type Step =
  | Guard
  | Check
  | Load
  | Store
  /** Leaves for the interpreter if a write to the exit's A is watched. */
  | { readonly kind: 'checkWatch'; readonly exit: Exit }
  | { readonly kind: 'define'; readonly result: Unknown }
  /** Leaves for the interpreter, which reports the fault, unless a value is within these bounds. */
  | {
      readonly kind: 'checkRange';
      readonly value: Value;
      readonly least?: number;
      readonly most: number;
      readonly exit: Exit;
    };

export type Ending =
  /** Goes on in whatever code there is for the exit's PC. */
  | { readonly kind: 'goto'; readonly exit: Exit }
  /** Has the interpreter run the instruction at the exit's PC. */
  | { readonly kind: 'leave'; readonly exit: Exit }
  /** `jump` has the three jump bits under which `likely` is next. */
  | {
      readonly kind: 'branch';
      readonly value: Value;
      readonly jump: number;
      readonly likely: Tree;
      readonly unlikely: Tree;
    };

/** Paths part and never meet again, so all that is known along a path stays known. */
export interface Tree {
  readonly steps: readonly Step[];
  readonly ending: Ending;
}

/** The likely paths from one address, which become one WebAssembly function. */
export interface Region {
  readonly head: number;
  readonly a: Unknown;
  readonly d: Unknown;
  readonly tree: Tree;
  /** The instructions on the longest path, and on all paths together. */
  readonly longestPath: number;
  readonly size: number;
}
