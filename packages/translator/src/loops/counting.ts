// Recognises a loop that counts up or down to a bound.
import { samePlace } from '../ir/effects';
import { constant, type Expression, isVariable, type Statement } from '../ir/ir';
import { ANY, isBoolean, rangeOf } from '../ir/ranges';
import { targetOf } from '../ir/walk';
import { foldBinary } from '../passes/fold';
import type { Counter, Loop, Trip } from './loop';

/** The loop goes on while its counter is short of `bound`, on the side that it comes from. */
export interface Counting {
  readonly counter: Counter;
  readonly bound: Expression;
}

export function countingOf(condition: Expression, sense: boolean, trip: Trip): Counting | undefined {
  if (condition.kind === 'unary' && condition.operator === 'not' && isBoolean(condition.operand))
    return countingOf(condition.operand, !sense, trip);
  if (condition.kind !== 'binary') return undefined;
  const { operator, left, right } = condition;
  const isOnLeft = trip.isInvariant(right);
  const [counted, bound] = isOnLeft ? [left, right] : [right, left];
  const counter =
    isVariable(counted) && trip.isInvariant(bound) ? trip.counters.get(counted.index) : undefined;
  if (!counter) return undefined;
  if (operator === 'eq') return !sense && Math.abs(counter.step) === 1 ? { counter, bound } : undefined;
  if (operator !== 'lt' && operator !== 'gt') return undefined;

  const staysBelow = ((operator === 'lt') === isOnLeft) === sense;
  if (staysBelow !== counter.step > 0) return undefined;
  if (sense) return { counter, bound };
  // It goes up to the bound and includes it, which it would do for ever if that were the last word.
  const { low, high } = rangeOf(bound);
  const canPass = staysBelow ? high < ANY.high : low > ANY.low;
  return canPass ? { counter, bound: foldBinary('add', bound, constant(staysBelow ? 1 : -1)) } : undefined;
}

/** The value that a counter has before the loop, if that is a constant. */
export function startOf({ place }: Counter, { entries }: Loop): number | undefined {
  const sets = (statement: Statement): boolean => samePlace(targetOf(statement) ?? constant(0), place);
  const last = entries.length === 1 ? entries[0].statements.findLast(sets) : undefined;
  return last?.kind === 'assign' && last.value.kind === 'constant' ? last.value.value : undefined;
}

/** Whether the counter is sure to be short of its bound when the first trip starts. */
export function startsShort({ counter, bound }: Counting, loop: Loop): boolean {
  const [start, { low, high }] = [startOf(counter, loop), rangeOf(bound)];
  return (
    loop.header !== undefined || (start !== undefined && (counter.step > 0 ? start < low : start > high))
  );
}
