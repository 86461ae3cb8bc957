// Works out constant expressions and drops operations that do nothing. A constant operand ends up on the right.
import { pops } from '../ir/effects';
import {
  binary,
  type Binary,
  constant,
  type Expression,
  type Procedure,
  type Statement,
  type Terminator,
  unary,
  type Unary,
} from '../ir/ir';
import { isBoolean, rangeOf } from '../ir/ranges';

const EVALUATE: Record<Binary['operator'], (x: number, y: number) => number> = {
  add: (x, y) => x + y,
  sub: (x, y) => x - y,
  and: (x, y) => x & y,
  or: (x, y) => x | y,
  eq: (x, y) => (x === y ? -1 : 0),
  gt: (x, y) => (x > y ? -1 : 0),
  lt: (x, y) => (x < y ? -1 : 0),
};

export function fold({ blocks }: Procedure): void {
  for (const block of blocks) {
    block.statements = block.statements.map(foldStatement);
    block.terminator = foldTerminator(block.terminator);
  }
}

function foldStatement(statement: Statement): Statement {
  if (statement.kind === 'call') return { ...statement, pushes: statement.pushes.map(foldExpression) };
  return { ...statement, value: foldExpression(statement.value) };
}

function foldTerminator(terminator: Terminator): Terminator {
  if (terminator.kind === 'return') return { ...terminator, value: foldExpression(terminator.value) };
  if (terminator.kind !== 'branch') return terminator;
  const condition = foldExpression(terminator.condition);
  if (condition.kind !== 'constant') return { ...terminator, condition };
  return {
    kind: 'goto',
    target: condition.value !== 0 ? terminator.ifTrue : terminator.ifFalse,
    origin: terminator.origin,
  };
}

function foldExpression(expression: Expression): Expression {
  if (expression.kind === 'unary') return foldUnary(expression.operator, foldExpression(expression.operand));
  if (expression.kind !== 'binary') return expression;
  return foldBinary(expression.operator, foldExpression(expression.left), foldExpression(expression.right));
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
  if (left.kind !== 'constant') return binary(operator, left, right);
  if (operator === 'sub') return left.value === 0 ? foldUnary('neg', right) : binary(operator, left, right);
  return withConstant(operator === 'gt' ? 'lt' : operator === 'lt' ? 'gt' : operator, right, left.value);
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
      return value === -1 ? x : value === 0 ? always(0) : unchanged;
    case 'or':
      return value === 0 ? x : value === -1 ? always(-1) : unchanged;
    case 'eq':
      if (!isBoolean(x)) return unchanged;
      return value === -1 ? x : value === 0 ? foldUnary('not', x) : always(0);
    case 'gt':
    case 'lt': {
      const { low, high } = rangeOf(x);
      const atLow = EVALUATE[operator](low, value);
      return atLow === EVALUATE[operator](high, value) ? always(atLow) : unchanged;
    }
  }
}
