// The VM's stack code as statements over expression trees, in basic blocks.
import { toWord } from '@n2t/hack';
import type { Span } from '@n2t/source';
import type { Segment } from '@n2t/vm';

export interface Constant {
  readonly kind: 'constant';
  /** Signed. */
  readonly value: number;
}

/** A word of RAM. As an expression, its value. */
export interface Place {
  readonly kind: 'place';
  /** A `scratch` holds a value of the translator's own, and never past the end of a block or a call. */
  readonly segment: Exclude<Segment, 'constant'> | 'scratch';
  /** For a static, its address. */
  readonly index: number;
  /** It may be any word at all, another place or a pointer included. */
  readonly anywhere: boolean;
  readonly origin?: Span;
}

/**
 * Takes the top of the real stack. Where both operands of a `binary` pop, the left one is a bare `pop`, and
 * takes the lower word.
 */
export interface Pop {
  readonly kind: 'pop';
}

export interface Unary {
  readonly kind: 'unary';
  readonly operator: 'neg' | 'not';
  readonly operand: Expression;
}

export interface Binary {
  readonly kind: 'binary';
  readonly operator: 'add' | 'sub' | 'and' | 'or' | 'eq' | 'gt' | 'lt';
  readonly left: Expression;
  readonly right: Expression;
}

export type Expression = Constant | Place | Pop | Unary | Binary;

export interface Assign {
  readonly kind: 'assign';
  readonly place: Place;
  readonly value: Expression;
  readonly origin: Span;
}

export interface Push {
  readonly kind: 'push';
  readonly value: Expression;
  readonly origin: Span;
}

/** Leaves its result on the real stack. */
export interface Call {
  readonly kind: 'call';
  readonly callee: string;
  readonly argumentCount: number;
  /** Pushed first. They need not be all of the arguments, nor only arguments. Only the first may pop. */
  readonly pushes: readonly Expression[];
  readonly origin: Span;
}

export type Statement = Assign | Push | Call;

export type Terminator = { readonly origin: Span } & (
  | { readonly kind: 'goto'; readonly target: Block }
  | {
      readonly kind: 'branch';
      readonly condition: Expression;
      readonly ifTrue: Block;
      readonly ifFalse: Block;
    }
  | { readonly kind: 'return'; readonly value: Expression }
  | { readonly kind: 'halt' }
  | { readonly kind: 'fault'; readonly message: string }
);

/** RAM is as the VM has it when a block starts. */
export interface Block {
  /** The VM label that starts it, if any. */
  readonly label: string | undefined;
  statements: Statement[];
  terminator: Terminator;
}

/** A function, or all the code that is outside functions. */
export interface Procedure {
  readonly name: string | undefined;
  readonly localCount: number;
  /** In the order that they are written out. The first is the entry. */
  blocks: Block[];
  readonly origin: Span;
}

export const POP: Pop = { kind: 'pop' };

export function constant(value: number): Constant {
  return { kind: 'constant', value: toWord(value) };
}

export function scratch(index: number): Place {
  return { kind: 'place', segment: 'scratch', index, anywhere: false };
}

export function unary(operator: Unary['operator'], operand: Expression): Unary {
  return { kind: 'unary', operator, operand };
}

export function binary(operator: Binary['operator'], left: Expression, right: Expression): Binary {
  return { kind: 'binary', operator, left, right };
}

export function successorsOf({ terminator }: Block): Block[] {
  if (terminator.kind === 'goto') return [terminator.target];
  return terminator.kind === 'branch' ? [terminator.ifTrue, terminator.ifFalse] : [];
}

export function callsIn({ statements }: Block): Call[] {
  return statements.filter((statement) => statement.kind === 'call');
}
