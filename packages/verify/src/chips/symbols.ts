// What the proofs share: variables for the bits of a circuit, and the search for a case in which two words differ.
import { type Bdd, type Diagrams, FALSE, type Node, TooComplex, TRUE } from '@n2t/hardware';
import type { Attempt, Probe } from './bench';

export type Word = readonly Bdd[];
export type Words = readonly (Word | undefined)[];

export const BITS = [...Array(16).keys()];
/** The most inputs and stores that a proof gives variables to. */
export const SLOTS = 256;
export const UNPROVED: Attempt = { isProved: false };

/** Controls come first, and then the buses side by side from their top bits, which keeps an adder small. */
export function variableFor(slot: number, bit: number, isControl: boolean): number {
  return isControl ? slot * BITS.length + bit : (2 * BITS.length - bit) * SLOTS + slot;
}

/** It depends on something that the proof has no variable for, such as `clk`. */
class Unknown extends Error {}

export function wordOf(words: Words, node: Node): Word {
  const word = words[node];
  if (!word) throw new Unknown();
  return word;
}

export function attempt(prove: () => Attempt): Attempt {
  try {
    return prove();
  } catch (error) {
    if (error instanceof TooComplex || error instanceof Unknown) return UNPROVED;
    throw error;
  }
}

/** Some of the cases in which two words differ and a condition holds. It is `FALSE` only if there are none. */
export function differenceOf(diagrams: Diagrams, first: Word, second: Word, condition: Bdd): Bdd {
  for (const [bit, each] of first.entries()) {
    const difference =
      each === second[bit] || condition === FALSE
        ? FALSE
        : diagrams.and(condition, diagrams.xor(each, second[bit]));
    if (difference !== FALSE) return difference;
  }
  return FALSE;
}

export function failureOf(diagrams: Diagrams, words: Words, probe: Probe, isJudged: Bdd): Bdd {
  const when = probe.when === undefined ? TRUE : wordOf(words, probe.when)[0];
  const [actual, expected] = [wordOf(words, probe.actual), wordOf(words, probe.expected)];
  return differenceOf(diagrams, actual, expected, diagrams.and(isJudged, when));
}

export function judgedIn(diagrams: Diagrams, words: Words, isOpen: Node | undefined): Bdd {
  return isOpen === undefined ? TRUE : diagrams.not(wordOf(words, isOpen)[0]);
}
