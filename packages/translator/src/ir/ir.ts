// Statements over expression trees, in basic blocks. In stack form (-O1) they work on the VM's segments and stack;
// in variable form (-O2, -Os) on variables, statics and memory. `verify.ts` says which nodes belong to which.
import { toWord } from '@n2t/hack';
import type { Span } from '@n2t/source';
import type { Segment } from '@n2t/vm';

export interface Constant {
  readonly kind: 'constant';
  /** Signed. */
  readonly value: number;
}

/** Both ends are included. */
export interface Range {
  readonly low: number;
  readonly high: number;
}

/** A word of RAM. As an expression, its value. */
export interface Place {
  readonly kind: 'place';
  /**
   * Besides the VM's: a `scratch` holds a value of the translator's own, never past the end of a block or a call;
   * a `variable` belongs to one procedure; and once addresses are given out, a `slot` is a variable or a static,
   * and a `heap` word is at `index` from the address in `base`.
   */
  readonly segment: Exclude<Segment, 'constant'> | 'scratch' | 'variable' | 'slot' | 'heap';
  /** For a static or a slot, its address. */
  readonly index: number;
  /** It may be any word at all, another place or a pointer included. */
  readonly anywhere: boolean;
  readonly base?: Place;
  /** The variable that a slot stands for. */
  readonly variable?: number;
  /** What it can hold at this use. */
  readonly range?: Range;
  readonly origin?: Span;
}

/** A word of the heap, the screen or the keyboard, which is never a variable or a static. */
export interface Load {
  readonly kind: 'load';
  readonly address: Expression;
  readonly origin: Span;
}

/** A cursor at the start of some constants that are kept in the ROM. */
export interface Table {
  readonly kind: 'table';
  readonly values: readonly number[];
  /** If the table is packed, the bits that each value takes. */
  readonly widths?: readonly number[];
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
  /** `shl` shifts left by a constant. */
  readonly operator: 'add' | 'sub' | 'and' | 'or' | 'eq' | 'gt' | 'lt' | 'shl';
  readonly left: Expression;
  readonly right: Expression;
}

export type Expression = Constant | Place | Pop | Unary | Binary | Load | Table;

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

export interface Store {
  readonly kind: 'store';
  readonly address: Expression;
  readonly value: Expression;
  readonly origin: Span;
}

/** A call with exactly one argument for each parameter. */
export interface Invoke {
  readonly kind: 'invoke';
  readonly callee: string;
  readonly arguments: readonly Expression[];
  /** Takes the result. */
  readonly place: Place | undefined;
  readonly origin: Span;
}

/** A number of bits; or one bit as the sign of the result, which is quicker to read. */
export type Width = number | 'sign';

/** Moves a table's cursor on, and reads the constant there. */
export interface Fetch {
  readonly kind: 'fetch';
  readonly place: Place;
  readonly cursor: Expression;
  /** Only one packed table is open at a time. The read that opens it uses the cursor, and no other does. */
  readonly packed?: { readonly width: Width; readonly opens: boolean };
  readonly origin: Span;
}

export type Statement = Assign | Push | Call | Store | Invoke | Fetch;

export type Terminator = { readonly origin: Span } & (
  | { readonly kind: 'goto'; readonly target: Block }
  | {
      readonly kind: 'branch';
      readonly condition: Expression;
      readonly ifTrue: Block;
      readonly ifFalse: Block;
    }
  | { readonly kind: 'return'; readonly value: Expression | undefined }
  /** To `targets[value - first]`. */
  | {
      readonly kind: 'switch';
      readonly value: Expression;
      readonly first: number;
      readonly targets: readonly Block[];
    }
  | { readonly kind: 'halt' }
  /** After a call that never returns. */
  | { readonly kind: 'unreachable' }
  | { readonly kind: 'fault'; readonly message: string }
);

/** In stack form, RAM is as the VM has it when a block starts. */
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
  /** Variables, in variable form. They are numbered from 0 up to `variableCount`. */
  parameters: Place[];
  variableCount: number;
  /** In the order that they are written out. The first is the entry, and nothing jumps to it. */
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

export function variable(index: number): Place {
  return { kind: 'place', segment: 'variable', index, anywhere: false };
}

export function newVariable(procedure: Procedure): Place {
  return variable(procedure.variableCount++);
}

export function isVariable(
  expression: Expression | undefined,
): expression is Place & { segment: 'variable' } {
  return expression?.kind === 'place' && expression.segment === 'variable';
}

export function assign(place: Place, value: Expression, origin: Span): Assign {
  return { kind: 'assign', place, value, origin };
}

export function unary(operator: Unary['operator'], operand: Expression): Unary {
  return { kind: 'unary', operator, operand };
}

export function binary(operator: Binary['operator'], left: Expression, right: Expression): Binary {
  return { kind: 'binary', operator, left, right };
}

export function successorsOf({ terminator }: Block): Block[] {
  if (terminator.kind === 'goto') return [terminator.target];
  if (terminator.kind === 'switch') return [...new Set(terminator.targets)];
  return terminator.kind === 'branch' ? [terminator.ifTrue, terminator.ifFalse] : [];
}

export function callsIn({ statements }: Block): Call[] {
  return statements.filter((statement) => statement.kind === 'call');
}

export function invokesIn({ statements }: Block): Invoke[] {
  return statements.filter((statement) => statement.kind === 'invoke');
}
