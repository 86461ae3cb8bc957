// Addresses that move by the same distance in each trip.
import { type Expression, isVariable, type Statement, type Terminator } from '../ir/ir';
import { keyOf, type Sum, sumOf } from '../ir/sums';
import type { Trip } from './loop';

/** The address is its terms as they are at the start of the trip, and the offset. */
export interface Walk extends Sum {
  /** The same for addresses that differ only in their offsets. */
  readonly key: string;
  readonly step: number;
}

/** Goes through a trip in order. `walkOf` describes an address at the point that it has reached. */
export function followTrip(
  trip: Trip,
  look: (
    step: Statement | Terminator,
    isCertain: boolean,
    walkOf: (address: Expression) => Walk | undefined,
  ) => void,
  isFixed = (value: Expression): boolean => trip.isInvariant(value),
): void {
  const updated = new Set<number>();
  const walkOf = (address: Expression): Walk | undefined => {
    const sum = sumOf(address);
    let [step, { offset }] = [0, sum];
    for (const { value, isSubtracted } of sum.terms) {
      const isShifted =
        value.kind === 'binary' && value.operator === 'shl' && value.right.kind === 'constant';
      const counted = isShifted ? value.left : value;
      const counter = isVariable(counted) ? trip.counters.get(counted.index) : undefined;
      if (!counter && !isFixed(value)) return undefined;
      if (!counter) continue;
      const distance = (isSubtracted ? -counter.step : counter.step) << (isShifted ? value.right.value : 0);
      step += distance;
      if (updated.has(counter.place.index)) offset += distance;
    }
    return { terms: sum.terms, offset, step, key: keyOf(sum.terms) };
  };
  for (const block of trip.blocks)
    for (const step of [...block.statements, block.terminator]) {
      look(step, trip.certain.has(block), walkOf);
      if (step.kind === 'assign' && isVariable(step.place)) updated.add(step.place.index);
    }
}
