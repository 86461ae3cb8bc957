// Finds the sequences of units that repeat, and how each could be shared.
import { endsPath, mayJump, type Unit } from './units';

const MOST_UNITS = 32;

export interface Pattern {
  /**
   * A `tail` ends with a jump, so it is jumped to. A `routine` is called. A `stub` ends with a call: it is called in
   * place of that function, and goes on into it, so it costs its callers nothing more.
   */
  readonly kind: 'tail' | 'routine' | 'stub';
  /** In units. */
  readonly length: number;
  readonly starts: readonly number[];
  /** Its words in one of its places, and in the shared code. */
  readonly words: number;
  readonly sharedWords: number;
  /** It returns with its return address in D, as a function without a result does. */
  readonly givesAddress: boolean;
}

/** In words: a jump, or a call whose return address D can give; and any other call. */
export const JUMP = 2;
export const CALL = 4;
/** To keep the return address, and to jump to a return. */
const ROUTINE = 4;

/** Grows sequences a unit at a time, keeping only those that still repeat. */
export function findPatterns(units: readonly Unit[]): Pattern[] {
  const patterns: Pattern[] = [];
  let groups = [[...units.keys()]];
  for (let length = 1; length <= MOST_UNITS && groups.length > 0; length++) {
    groups = groups.flatMap((starts) => {
      const byNext = new Map<number, number[]>();
      for (const start of starts) {
        const next = units.at(start + length - 1);
        const canGrow = next?.cold && (length === 1 || (next.follows && !units[start + length - 2].call));
        if (canGrow && !byNext.get(next.id)?.push(start)) byNext.set(next.id, [start]);
      }
      return [...byNext.values()].filter((group) => group.length > 1);
    });
    for (const starts of groups) patterns.push(...patternsAt(units, starts, length).filter(mayPay));
  }
  return patterns;
}

function patternsAt(units: readonly Unit[], everywhere: readonly number[], length: number): Pattern[] {
  const model = units.slice(everywhere[0], everywhere[0] + length);
  const words = model.reduce((sum, { instructions }) => sum + instructions.length, 0);
  const last = model[length - 1];
  const common = { length, words, sharedWords: words };
  if (!last.call && endsPath(last))
    return [{ ...common, kind: 'tail', starts: everywhere, givesAddress: false }];

  // A call brings its return address in D.
  const starts = everywhere.filter((start) => !units[start].needsD);
  if (last.call) {
    const canEnter = last.call.shortcut && length > 1 && !model.slice(0, -1).some(mayJump);
    return canEnter ? [{ ...common, kind: 'stub', starts, givesAddress: last.call.givesAddress }] : [];
  }
  const routine = { ...common, kind: 'routine', sharedWords: words + ROUTINE } as const;
  const withoutResult = starts.filter((start) => units.at(start + length)?.needsD === false);
  return [
    { ...routine, starts: withoutResult, givesAddress: true },
    ...(withoutResult.length < starts.length ? [{ ...routine, starts, givesAddress: false }] : []),
  ];
}

/** At best, a use takes two words and saves two more in the call after it. */
function mayPay({ starts, words, sharedWords, givesAddress }: Pattern): boolean {
  return starts.length > 1 && starts.length * (words - (givesAddress ? 0 : JUMP)) > sharedWords;
}
