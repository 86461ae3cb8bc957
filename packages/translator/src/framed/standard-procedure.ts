import type { CodeWriter } from '../code-writer';
import type { Call, Expression, Procedure, Statement } from '../ir/ir';
import { pushZeroedLocals } from '../protocol';
import type { Symbols } from '../symbols';
import type { Linkage } from './linkage';
import { ProcedureWriter } from '../select/procedure';

/** A procedure in stack form, with the book's frames. */
export class StandardProcedureWriter extends ProcedureWriter {
  /** @param hasArguments whether every call to it is known to have arguments. */
  constructor(
    procedure: Procedure,
    private readonly hasArguments: boolean,
    code: CodeWriter,
    symbols: Symbols,
    private readonly linkage: Linkage,
  ) {
    super(procedure, code, symbols);
  }

  protected enter(): void {
    const { name, localCount } = this.procedure;
    if (name !== undefined)
      this.code.label(this.symbols.functions.get(name) ?? name).step(this.procedure.origin);
    pushZeroedLocals(this.code, localCount, () => this.fresh('locals'));
  }

  protected statement(statement: Statement): void {
    if (statement.kind === 'assign') this.stores.assign(statement.place, statement.value);
    else if (statement.kind === 'push') this.stores.push(statement.value);
    else if (statement.kind === 'call') this.call(statement);
  }

  protected leave(result: Expression | undefined): void {
    if (result) this.expressions.load(result);
    this.registers.jump(this.linkage.returnFor(this.hasArguments), 'JMP');
  }

  private call({ callee, argumentCount, pushes, origin }: Call): void {
    if (argumentCount > 0) this.stores.pushLagging(pushes);
    else for (const value of pushes) this.stores.push(value);
    const returnAddress = this.fresh('ret');
    this.code.origin = origin;
    this.code.at(returnAddress).write('D=A').goto(this.linkage.gateFor(callee, argumentCount));
    this.code.mark({ kind: 'call', callee, origin }).step(origin);
    this.registers.label(returnAddress);
  }
}
