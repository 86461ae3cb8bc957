// The syntax tree. It says what a program is made of and not how that is spelt, so that syntaxes can share it.
import type { Span } from '@n2t/source';

interface Node {
  readonly span: Span;
}

export interface Name extends Node {
  readonly text: string;
}

/** `int`, `char`, `boolean`, `void` or a class. */
export type TypeName = Name;

export interface ClassDeclaration {
  readonly name: Name;
  readonly variables: readonly VariableDeclaration[];
  readonly subroutines: readonly Subroutine[];
}

export interface VariableDeclaration {
  readonly storage: 'static' | 'field' | 'local' | 'argument';
  readonly type: TypeName;
  readonly names: readonly Name[];
}

export interface Subroutine {
  readonly kind: 'constructor' | 'function' | 'method';
  readonly returnType: TypeName;
  readonly name: Name;
  readonly parameters: readonly VariableDeclaration[];
  readonly locals: readonly VariableDeclaration[];
  readonly body: Block;
}

export interface Block {
  readonly statements: readonly Statement[];
  /** Its closing brace. */
  readonly end: Span;
}

export type Statement = Node &
  (
    | { readonly kind: 'assign'; readonly target: VariableUse | Element; readonly value: Expression }
    | {
        readonly kind: 'if';
        readonly condition: Expression;
        readonly ifTrue: Block;
        readonly ifFalse: Block | null;
      }
    | { readonly kind: 'while'; readonly condition: Expression; readonly body: Block }
    | { readonly kind: 'do'; readonly call: Call }
    | { readonly kind: 'return'; readonly value: Expression | null }
  );

export interface VariableUse extends Name {
  readonly kind: 'variable';
}

export interface Element extends Node {
  readonly kind: 'element';
  readonly array: VariableUse;
  readonly index: Expression;
}

export interface Call extends Node {
  readonly kind: 'call';
  /** What is before the dot: a variable, or else a class. */
  readonly receiver: VariableUse | null;
  readonly name: Name;
  readonly arguments: readonly Expression[];
}

export type BinaryOperator = '+' | '-' | '*' | '/' | '&' | '|' | '<' | '>' | '=';

export interface Binary extends Node {
  readonly kind: 'binary';
  readonly operator: BinaryOperator;
  readonly operatorSpan: Span;
  readonly left: Expression;
  readonly right: Expression;
}

export type Expression =
  | VariableUse
  | Element
  | Call
  | Binary
  | (Node &
      (
        | { readonly kind: 'integer'; readonly value: number }
        | { readonly kind: 'string'; readonly value: string }
        | { readonly kind: 'true' | 'false' | 'null' | 'this' }
        | { readonly kind: 'unary'; readonly operator: '-' | '~'; readonly operand: Expression }
        | { readonly kind: 'brackets'; readonly inner: Expression }
      ));

/** `a + b - c` as its first operand and each operation in turn. A long sum is a deep tree, so this does not recurse. */
export function unwind(expression: Binary): { first: Expression; operations: Binary[] } {
  const operations: Binary[] = [];
  let first: Expression = expression;
  for (; first.kind === 'binary'; first = first.left) operations.push(first);
  return { first, operations: operations.reverse() };
}
