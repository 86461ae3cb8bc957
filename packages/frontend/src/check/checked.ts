import type { Call, ClassDeclaration, Subroutine, VariableDeclaration, VariableUse } from '../syntax';

export interface Variable {
  readonly storage: VariableDeclaration['storage'];
  /** Among those of the same storage. A method's first argument is `this`. */
  readonly slot: number;
  readonly type: string;
}

export interface Callee {
  readonly className: string;
  /** The object that goes before the arguments, if there is one. */
  readonly receiver: Variable | 'this' | undefined;
}

/** A class in which every name has a meaning. This, and not the source, is what a back end works from. */
export interface CheckedClass {
  readonly declaration: ClassDeclaration;
  readonly fieldCount: number;
  readonly localCounts: ReadonlyMap<Subroutine, number>;
  readonly variables: ReadonlyMap<VariableUse, Variable>;
  readonly callees: ReadonlyMap<Call, Callee>;
}
