// Chooses the patterns to share, and their uses. Given a price for each pattern, the cheapest way to write the program
// is a shortest path. A pattern's price is its shared words over its uses, so the two are worked out in turns.
import { CALL, JUMP, type Pattern } from './patterns';
import type { Unit } from './units';

const PRICING_ROUNDS = 6;
/** What is expected of a pattern that the last round did not use, against what was expected before. */
const DECAY = 0.5;

/** One step of the program as it is to be written: a unit as it stands, or a use of a pattern. */
export interface Choice {
  readonly start: number;
  readonly pattern: Pattern | undefined;
  /** It comes straight after a return that leaves its address in D. */
  readonly isChained: boolean;
}

interface Offer {
  readonly pattern: Pattern;
  expectedUses: number;
  price: number;
  uses: number;
}

export function choose(units: readonly Unit[], patterns: readonly Pattern[]): Choice[] {
  const offers = new Map(
    patterns.map((pattern) => [pattern, { pattern, expectedUses: pattern.starts.length, price: 0, uses: 0 }]),
  );
  const offersAt = units.map((): Offer[] => []);
  for (const offer of offers.values()) for (const start of offer.pattern.starts) offersAt[start].push(offer);
  const tryOut = (priceOf: (offer: Offer) => number): Choice[] => {
    for (const offer of offers.values()) [offer.price, offer.uses] = [priceOf(offer), 0];
    const choices = cheapestPath(units, offersAt);
    for (const { pattern } of choices) {
      const offer = pattern && offers.get(pattern);
      if (offer) offer.uses++;
    }
    return choices;
  };
  const shareOf = ({ pattern }: Offer, uses: number): number => pattern.sharedWords / uses;

  for (let round = 0; round < PRICING_ROUNDS && offers.size > 0; round++) {
    tryOut((offer) => shareOf(offer, offer.expectedUses));
    for (const offer of offers.values())
      offer.expectedUses = DECAY * offer.expectedUses + (1 - DECAY) * offer.uses;
  }
  // Those that pay their way are now in the program, and any further use of them is free.
  for (let round = 0; round < 2 && offers.size > 0; round++) tryOut((offer) => shareOf(offer, offer.uses));
  return tryOut(({ uses }) => (uses > 1 ? 0 : Infinity));
}

/** There are two states before each unit: the even one is plain, and the odd one is chained. */
function cheapestPath(units: readonly Unit[], offersAt: readonly (readonly Offer[])[]): Choice[] {
  const stateAfter = (end: number, givesAddress: boolean | undefined): number =>
    2 * end + (givesAddress && units.at(end)?.follows ? 1 : 0);
  const costs = new Float64Array(2 * units.length + 2);
  const best = Array<Pattern | undefined>(costs.length);
  for (let state = 2 * units.length - 1; state >= 0; state--) {
    const start = state >> 1;
    const { instructions, call } = units[start];
    const callWords = state % 2 === 1 ? JUMP : CALL;
    costs[state] =
      (call?.takesAddress ? callWords : instructions.length) +
      costs[stateAfter(start + 1, call?.givesAddress)];
    for (const { pattern, price } of offersAt[start]) {
      const rest = costs[stateAfter(start + pattern.length, pattern.givesAddress)];
      const cost = (pattern.kind === 'tail' ? JUMP : callWords) + price + rest;
      if (cost < costs[state]) [costs[state], best[state]] = [cost, pattern];
    }
  }

  const choices: Choice[] = [];
  for (let state = 0; state < 2 * units.length;) {
    const [start, pattern] = [state >> 1, best[state]];
    choices.push({ start, pattern, isChained: state % 2 === 1 });
    state = stateAfter(start + (pattern?.length ?? 1), (pattern ?? units[start].call)?.givesAddress);
  }
  return choices;
}
