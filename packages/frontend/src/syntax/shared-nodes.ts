// What the rules of both grammars make of their parts. A token serves as a name.
import { type Chain, unchain } from '@n2t/source';
import {
  type BinaryOperator,
  type Block,
  type Call,
  type Expression,
  type Name,
  type NameUse,
  spanning,
  type Statement,
} from './tree';

export function name({ text, span }: Name): Name {
  return { text, span };
}

export function use({ text, span }: Name): NameUse {
  return { kind: 'name', text, span };
}

export function block(statements: Chain<Statement>, close: Name): Block {
  return { statements: unchain(statements), end: close.span };
}

export function returnStatement(keyword: Name, value: Expression | null): Statement {
  return { kind: 'return', value, span: spanning(keyword, value ?? keyword) };
}

export function binary(left: Expression, { text, span }: Name, right: Expression): Expression {
  return {
    kind: 'binary',
    operator: (text === '==' ? '=' : text) as BinaryOperator,
    operatorSpan: span,
    left,
    right,
    span: spanning(left, right),
  };
}

export function typeTest(kind: 'cast' | 'instanceof', operand: Expression, type: Name): Expression {
  return { kind, operand, type: name(type), span: spanning(operand, type) };
}

export function brackets(open: Name, inner: Expression, close: Name): Expression {
  return { kind: 'brackets', inner, span: spanning(open, close) };
}

export function unary(operator: Name, operand: Expression): Expression {
  return {
    kind: 'unary',
    operator: operator.text as '-' | '+' | '~' | '!',
    operand,
    span: spanning(operator, operand),
  };
}

export function element(array: Expression, index: Expression, close: Name): Expression {
  return { kind: 'element', array, index, span: spanning(array, close) };
}

export function call(receiver: Expression | null, token: Name, list: Chain<Expression>, close: Name): Call {
  return {
    kind: 'call',
    receiver,
    name: name(token),
    arguments: unchain(list),
    span: spanning(receiver ?? token, close),
  };
}
