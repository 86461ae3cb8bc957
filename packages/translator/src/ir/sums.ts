// Addition wraps, so the terms of a sum can be taken in any order.
import { foldBinary } from '../passes/fold';
import { type Binary, constant, type Expression } from './ir';
import { printExpression } from './print';

export interface Term {
  readonly value: Expression;
  readonly isSubtracted: boolean;
}

export interface Sum {
  readonly terms: readonly Term[];
  readonly offset: number;
}

export function isSum(node: Expression): node is Binary & { operator: 'add' | 'sub' } {
  return node.kind === 'binary' && (node.operator === 'add' || node.operator === 'sub');
}

export function sumOf(expression: Expression): Sum {
  const terms: Term[] = [];
  let offset = 0;
  const collect = (value: Expression, isSubtracted: boolean): void => {
    if (value.kind === 'constant') offset += isSubtracted ? -value.value : value.value;
    else if (value.kind === 'unary' && value.operator === 'neg') collect(value.operand, !isSubtracted);
    else if (isSum(value)) {
      collect(value.left, isSubtracted);
      collect(value.right, isSubtracted !== (value.operator === 'sub'));
    } else terms.push({ value, isSubtracted });
  };
  collect(expression, false);
  return { terms, offset: constant(offset).value };
}

/** Adds the terms from left to right, and then the offset. */
export function expressionOf({ terms, offset }: Sum): Expression {
  const [first, second] = terms;
  // To subtract the first from what comes next is no dearer than to add it.
  const rest =
    first?.isSubtracted && second?.isSubtracted === false ? [second, first, ...terms.slice(2)] : terms;
  const startsWithOffset = rest.at(0)?.isSubtracted === true;
  const total = rest.reduce<Expression>(
    (sum, { value, isSubtracted }) => foldBinary(isSubtracted ? 'sub' : 'add', sum, value),
    constant(startsWithOffset ? offset : 0),
  );
  return startsWithOffset ? total : foldBinary('add', total, constant(offset));
}

/** The same for the same terms in any order. */
export function keyOf(terms: readonly Term[]): string {
  return terms
    .map(({ value, isSubtracted }) => `${isSubtracted ? '-' : '+'}${printExpression(value, true)}`)
    .sort()
    .join('');
}
