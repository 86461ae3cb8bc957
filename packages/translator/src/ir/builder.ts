import type { Span } from '@n2t/source';
import {
  assign,
  type Block,
  type Expression,
  newVariable,
  type Place,
  type Procedure,
  type Statement,
} from './ir';

/** Writes a procedure of the optimiser's own, from the top down. */
export class ProcedureBuilder {
  readonly procedure: Procedure;
  /** None after a jump, until the next block is started. */
  private current: Block | undefined;

  constructor(
    name: string,
    private readonly origin: Span,
  ) {
    this.procedure = { name, localCount: 0, parameters: [], variableCount: 0, blocks: [], origin };
    this.start(this.block());
  }

  parameter(): Place {
    const { parameters } = this.procedure;
    return parameters[parameters.push(newVariable(this.procedure)) - 1];
  }

  /** One that can be jumped to, and is started later. */
  block(): Block {
    return { label: undefined, statements: [], terminator: { kind: 'unreachable', origin: this.origin } };
  }

  /** What comes before goes on into it. */
  start(block: Block): this {
    this.goto(block);
    this.procedure.blocks.push((this.current = block));
    return this;
  }

  add(statement: Statement): this {
    this.current?.statements.push(statement);
    return this;
  }

  assign(place: Place, value: Expression): this {
    return this.add(assign(place, value, this.origin));
  }

  invoke(place: Place, callee: string, ...values: Expression[]): this {
    return this.add({ kind: 'invoke', callee, arguments: values, place, origin: this.origin });
  }

  /** What `write` adds is done only if the condition is true. */
  when(condition: Expression, write: () => void): this {
    const [ifTrue, ifFalse] = [this.block(), this.block()];
    this.end({ kind: 'branch', condition, ifTrue, ifFalse, origin: this.origin }).start(ifTrue);
    write();
    return this.start(ifFalse);
  }

  switch(value: Expression, targets: readonly Block[]): this {
    return this.end({ kind: 'switch', value, first: 0, targets, origin: this.origin });
  }

  goto(target: Block): this {
    return this.end({ kind: 'goto', target, origin: this.origin });
  }

  leaveIf(condition: Expression, ifTrue: Block): this {
    const ifFalse = this.block();
    return this.end({ kind: 'branch', condition, ifTrue, ifFalse, origin: this.origin }).start(ifFalse);
  }

  return(value: Expression | undefined): this {
    return this.end({ kind: 'return', value, origin: this.origin });
  }

  private end(terminator: Block['terminator']): this {
    if (this.current) this.current.terminator = terminator;
    this.current = undefined;
    return this;
  }
}
