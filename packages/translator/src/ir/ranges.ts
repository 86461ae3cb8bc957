import type { Expression } from './ir';

/** Both ends are included. */
export interface Range {
  readonly low: number;
  readonly high: number;
}

const ANY: Range = { low: -32768, high: 32767 };
const BOOLEAN: Range = { low: -1, high: 0 };

/** The values that an expression can have, judged by its own form. */
export function rangeOf(expression: Expression): Range {
  switch (expression.kind) {
    case 'constant':
      return { low: expression.value, high: expression.value };
    case 'place':
    case 'pop':
      return ANY;
    case 'unary': {
      const { low, high } = rangeOf(expression.operand);
      return expression.operator === 'not' ? { low: ~high, high: ~low } : unlessWrapped(-high, -low);
    }
    case 'binary': {
      const { operator } = expression;
      if (operator === 'eq' || operator === 'gt' || operator === 'lt') return BOOLEAN;
      const x = rangeOf(expression.left);
      const y = rangeOf(expression.right);
      if (operator === 'add') return unlessWrapped(x.low + y.low, x.high + y.high);
      if (operator === 'sub') return unlessWrapped(x.low - y.high, x.high - y.low);
      if (isWithin(x, BOOLEAN) && isWithin(y, BOOLEAN)) return BOOLEAN;
      if (operator === 'or' || (x.low < 0 && y.low < 0)) return ANY;
      return { low: 0, high: Math.min(x.low < 0 ? ANY.high : x.high, y.low < 0 ? ANY.high : y.high) };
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

function isWithin(inner: Range, outer: Range): boolean {
  return inner.low >= outer.low && inner.high <= outer.high;
}

function unlessWrapped(low: number, high: number): Range {
  return isWithin({ low, high }, ANY) ? { low, high } : ANY;
}
