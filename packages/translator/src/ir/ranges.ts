import type { Binary, Expression, Place, Range } from './ir';

export const ANY: Range = { low: -32768, high: 32767 };
export const BOOLEAN: Range = { low: -1, high: 0 };

export function exactly(value: number): Range {
  return { low: value, high: value };
}

function annotated(place: Place): Range {
  return place.range ?? ANY;
}

/** The values that an expression can have. */
export function rangeOf(expression: Expression, rangeAt: (place: Place) => Range = annotated): Range {
  switch (expression.kind) {
    case 'constant':
      return exactly(expression.value);
    case 'place':
      return rangeAt(expression);
    case 'unary': {
      const { low, high } = rangeOf(expression.operand, rangeAt);
      return expression.operator === 'not' ? { low: ~high, high: ~low } : unlessWrapped(0 - high, 0 - low);
    }
    case 'binary':
      return combine(
        expression.operator,
        rangeOf(expression.left, rangeAt),
        rangeOf(expression.right, rangeAt),
      );
    default:
      return ANY;
  }
}

function combine(operator: Binary['operator'], x: Range, y: Range): Range {
  const single = x.low === x.high && y.low === y.high;
  switch (operator) {
    case 'add':
      return unlessWrapped(x.low + y.low, x.high + y.high);
    case 'sub':
      return unlessWrapped(x.low - y.high, x.high - y.low);
    case 'shl':
      return unlessWrapped(x.low * 2 ** y.low, x.high * 2 ** y.low);
    case 'eq':
      return x.high < y.low || y.high < x.low ? exactly(0) : single ? exactly(-1) : BOOLEAN;
    case 'lt':
      return x.high < y.low ? exactly(-1) : x.low >= y.high ? exactly(0) : BOOLEAN;
    case 'gt':
      return combine('lt', y, x);
    case 'and':
      if (single) return exactly(x.low & y.low);
      if (x.low < 0 && y.low < 0) return isWithin(hull(x, y), BOOLEAN) ? BOOLEAN : ANY;
      return { low: 0, high: Math.min(x.low < 0 ? ANY.high : x.high, y.low < 0 ? ANY.high : y.high) };
    case 'or': {
      if (single) return exactly(x.low | y.low);
      const both = hull(x, y);
      if (isWithin(both, BOOLEAN)) return { low: -1, high: Math.min(x.high, y.high) };
      return both.low < 0 ? ANY : { low: both.low, high: 2 ** (32 - Math.clz32(both.high)) - 1 };
    }
  }
}

/** Only for these is `not` the same as "is zero". */
export function isBoolean(expression: Expression): boolean {
  return isWithin(rangeOf(expression), BOOLEAN);
}

export function differenceFits(x: Range, y: Range): boolean {
  return isWithin({ low: x.low - y.high, high: x.high - y.low }, ANY);
}

export function isWithin(inner: Range, outer: Range): boolean {
  return inner.low >= outer.low && inner.high <= outer.high;
}

export function hull(x: Range, y: Range): Range {
  return isWithin(y, x) ? x : { low: Math.min(x.low, y.low), high: Math.max(x.high, y.high) };
}

/** Empty, with `low` above `high`, if they do not meet. */
export function overlap(x: Range, y: Range): Range {
  return isWithin(x, y) ? x : { low: Math.max(x.low, y.low), high: Math.min(x.high, y.high) };
}

function unlessWrapped(low: number, high: number): Range {
  return low >= ANY.low && high <= ANY.high ? { low, high } : ANY;
}
