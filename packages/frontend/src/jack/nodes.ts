// What the rules of grammar.ne make of their parts.
import { type Chain, type Span, unchain } from '@n2t/source';
import type {
  BinaryOperator,
  Block,
  Call,
  ClassDeclaration,
  Element,
  Expression,
  Name,
  Statement,
  Subroutine,
  VariableDeclaration,
  VariableUse,
} from '../syntax';
import { type Token, unescape } from './tokens';

function name({ text, span }: Token): Name {
  return { text, span };
}

function from(first: { span: Span }, last: { span: Span }): Span {
  return first.span.file.span(first.span.start, last.span.end);
}

export function classDeclaration(
  token: Token,
  variables: Chain<VariableDeclaration>,
  subroutines: Chain<Subroutine>,
): ClassDeclaration {
  return { name: name(token), variables: unchain(variables), subroutines: unchain(subroutines) };
}

export function variables(
  storage: VariableDeclaration['storage'],
  type: Token,
  names: Chain<Token>,
): VariableDeclaration {
  return { storage, type: name(type), names: unchain(names).map(name) };
}

export function subroutine(
  kind: Token,
  returnType: Token,
  token: Token,
  parameters: Chain<VariableDeclaration>,
  locals: Chain<VariableDeclaration>,
  body: Block,
): Subroutine {
  return {
    kind: kind.text as Subroutine['kind'],
    returnType: name(returnType),
    name: name(token),
    parameters: unchain(parameters),
    locals: unchain(locals),
    body,
  };
}

export function block(statements: Chain<Statement>, close: Token): Block {
  return { statements: unchain(statements), end: close.span };
}

export function assign(keyword: Token, target: VariableUse | Element, value: Expression): Statement {
  return { kind: 'assign', target, value, span: from(keyword, value) };
}

export function ifStatement(
  { span }: Token,
  condition: Expression,
  ifTrue: Block,
  ifFalse: Block | null,
): Statement {
  return { kind: 'if', condition, ifTrue, ifFalse, span };
}

export function whileStatement({ span }: Token, condition: Expression, body: Block): Statement {
  return { kind: 'while', condition, body, span };
}

export function doStatement(keyword: Token, call: Call): Statement {
  return { kind: 'do', call, span: from(keyword, call) };
}

export function returnStatement(keyword: Token, value: Expression | null): Statement {
  return { kind: 'return', value, span: from(keyword, value ?? keyword) };
}

export function binary(left: Expression, operator: Token, right: Expression): Expression {
  return {
    kind: 'binary',
    operator: operator.text as BinaryOperator,
    operatorSpan: operator.span,
    left,
    right,
    span: from(left, right),
  };
}

export function constant({ text, value, span }: Token): Expression {
  if (value === 'integer') return { kind: value, value: parseInt(text, 10), span };
  return value === 'string'
    ? { kind: value, value: unescape(text), span }
    : { kind: text as 'true' | 'false' | 'null' | 'this', span };
}

export function brackets(open: Token, inner: Expression, close: Token): Expression {
  return { kind: 'brackets', inner, span: from(open, close) };
}

export function unary(operator: Token, operand: Expression): Expression {
  return { kind: 'unary', operator: operator.text as '-' | '~', operand, span: from(operator, operand) };
}

export function variable({ text, span }: Token): VariableUse {
  return { kind: 'variable', text, span };
}

export function element(array: Token, index: Expression, close: Token): Element {
  return { kind: 'element', array: variable(array), index, span: from(array, close) };
}

export function call(receiver: Token | null, token: Token, list: Chain<Expression>, close: Token): Call {
  return {
    kind: 'call',
    receiver: receiver && variable(receiver),
    name: name(token),
    arguments: unchain(list),
    span: from(receiver ?? token, close),
  };
}
