// Works out constant expressions and drops operations that do nothing. A constant operand ends up on the right.
import { pops } from '../ir/effects';
import {
  binary,
  type Binary,
  constant,
  type Expression,
  type Procedure,
  type Terminator,
  unary,
  type Unary,
} from '../ir/ir';
import { isBoolean, isWithin, rangeOf } from '../ir/ranges';
import { mapOperands, mapTerminator, rewrite } from '../ir/walk';

const EVALUATE: Record<Binary['operator'], (x: number, y: number) => number> = {
  add: (x, y) => x + y,
  sub: (x, y) => x - y,
  and: (x, y) => x & y,
  or: (x, y) => x | y,
  shl: (x, y) => x << y,
  eq: (x, y) => (x === y ? -1 : 0),
  gt: (x, y) => (x > y ? -1 : 0),
  lt: (x, y) => (x < y ? -1 : 0),
};

export function fold({ blocks }: Procedure): void {
  for (const block of blocks) {
    block.statements = block.statements.map((statement) => mapOperands(statement, foldExpression));
    block.terminator = decideBranch(mapTerminator(block.terminator, foldExpression));
  }
}

export function decideBranch(terminator: Terminator): Terminator {
  if (terminator.kind === 'switch' && !pops(terminator.value)) {
    const { low, high } = rangeOf(terminator.value);
    const possible = new Set(
      terminator.targets.slice(Math.max(0, low - terminator.first), Math.max(0, high - terminator.first + 1)),
    );
    if (possible.size === 1) return { kind: 'goto', target: [...possible][0], origin: terminator.origin };
  }
  if (terminator.kind !== 'branch' || terminator.condition.kind !== 'constant') return terminator;
  return {
    kind: 'goto',
    target: terminator.condition.value !== 0 ? terminator.ifTrue : terminator.ifFalse,
    origin: terminator.origin,
  };
}

function foldExpression(expression: Expression): Expression {
  return rewrite(expression, foldNode);
}

/** Folds one node whose operands are folded already. */
export function foldNode(node: Expression): Expression {
  if (node.kind === 'unary') return foldUnary(node.operator, node.operand);
  if (node.kind !== 'binary') return node;
  const folded = foldBinary(node.operator, node.left, node.right);
  if (folded.kind !== 'binary' || folded.operator === 'add' || folded.operator === 'sub') return folded;
  const { low, high } = rangeOf(folded);
  return low === high && !pops(folded) ? constant(low) : folded;
}

function foldUnary(operator: Unary['operator'], operand: Expression): Expression {
  if (operand.kind === 'constant') return constant(operator === 'neg' ? -operand.value : ~operand.value);
  return operand.kind === 'unary' && operand.operator === operator
    ? operand.operand
    : unary(operator, operand);
}

export function foldBinary(operator: Binary['operator'], left: Expression, right: Expression): Expression {
  if (right.kind === 'constant') {
    return left.kind === 'constant'
      ? constant(EVALUATE[operator](left.value, right.value))
      : withConstant(operator, left, right.value);
  }
  if (left.kind !== 'constant') return withoutConstants(operator, left, right);
  if (operator === 'sub') return left.value === 0 ? foldUnary('neg', right) : binary(operator, left, right);
  return withConstant(operator === 'gt' ? 'lt' : operator === 'lt' ? 'gt' : operator, right, left.value);
}

function withoutConstants(operator: Binary['operator'], left: Expression, right: Expression): Expression {
  const [notLeft, notRight] = [left, right].map(
    (each) => each.kind === 'unary' && each.operator === 'not' && each.operand,
  );
  if (notLeft && notRight && (operator === 'and' || operator === 'or'))
    return unary('not', binary(operator === 'and' ? 'or' : 'and', notLeft, notRight));
  if (operator !== 'add' && operator !== 'sub') return binary(operator, left, right);
  if (right.kind === 'unary' && right.operator === 'neg')
    return binary(operator === 'add' ? 'sub' : 'add', left, right.operand);
  return binary(operator, left, right);
}

function withConstant(operator: Binary['operator'], x: Expression, value: number): Expression {
  const unchanged = binary(operator, x, constant(value));
  const always = (result: number): Expression => (pops(x) ? unchanged : constant(result));
  switch (operator) {
    case 'sub':
      return withConstant('add', x, constant(-value).value);
    case 'add':
      if (x.kind === 'binary' && x.operator === 'add' && x.right.kind === 'constant') {
        return withConstant('add', x.left, constant(x.right.value + value).value);
      }
      return value === 0 ? x : unchanged;
    case 'and':
      if (value === 0) return always(0);
      return value === -1 ||
        (value > 0 && (value & (value + 1)) === 0 && isWithin(rangeOf(x), { low: 0, high: value }))
        ? x
        : unchanged;
    case 'or':
      return value === 0 ? x : value === -1 ? always(-1) : unchanged;
    case 'eq':
      if (!isBoolean(x)) return unchanged;
      return value === -1 ? x : value === 0 ? foldUnary('not', x) : always(0);
    case 'gt':
    case 'lt':
      return unchanged;
    case 'shl':
      return value === 0 ? x : unchanged;
  }
}
