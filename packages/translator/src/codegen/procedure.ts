import type { CodeWriter } from '../code-writer';
import {
  type Block,
  type Call,
  type Procedure,
  type Statement,
  successorsOf,
  type Terminator,
} from '../ir/ir';
import { printStatement, printTerminator } from '../ir/print';
import { memoise } from '../memoise';
import { pushZeroedLocals } from '../protocol';
import type { Symbols } from '../symbols';
import { Conditions } from './conditions';
import { Expressions } from './expressions';
import type { Linkage } from './linkage';
import { Registers } from './registers';
import { Stores } from './stores';

/** Writes one procedure, with each statement of the IR above its code as a comment. */
export class ProcedureWriter {
  private readonly registers: Registers;
  private readonly expressions: Expressions;
  private readonly conditions: Conditions;
  private readonly stores: Stores;
  private readonly labelOf = memoise(({ label }: Block) =>
    label === undefined ? this.fresh('block') : this.symbols.fresh(`${this.procedure.name ?? ''}$${label}`),
  );

  /** @param hasArguments whether every call to it is known to have arguments. */
  constructor(
    private readonly procedure: Procedure,
    private readonly hasArguments: boolean,
    private readonly code: CodeWriter,
    private readonly symbols: Symbols,
    private readonly linkage: Linkage,
  ) {
    this.registers = new Registers(code);
    this.expressions = new Expressions(this.registers, (comparison) => this.conditions.loadTruth(comparison));
    this.conditions = new Conditions(this.registers, this.expressions, () => this.fresh('test'));
    this.stores = new Stores(this.registers, this.expressions);
  }

  write(): void {
    const { code, procedure } = this;
    const { name, blocks } = procedure;
    code.origin = procedure.origin;
    if (name !== undefined) code.label(this.symbols.functions.get(name) ?? name);
    pushZeroedLocals(code, procedure.localCount, () => this.fresh('locals'));

    const jumpedTo = new Set(
      blocks.flatMap((block, index) => successorsOf(block).filter((next) => next !== blocks[index + 1])),
    );
    blocks.forEach((block, index) => {
      if (jumpedTo.has(block)) this.registers.label(this.labelOf(block));
      for (const statement of block.statements) this.statement(statement);
      this.terminator(block.terminator, blocks.at(index + 1));
    });
  }

  private statement(statement: Statement): void {
    this.code.origin = statement.origin;
    this.code.comment(printStatement(statement));
    switch (statement.kind) {
      case 'assign':
        return this.stores.assign(statement.place, statement.value);
      case 'push':
        return this.stores.push(statement.value);
      case 'call':
        return this.call(statement);
    }
  }

  private call({ callee, argumentCount, pushes, origin }: Call): void {
    if (argumentCount > 0) this.stores.pushLagging(pushes);
    else for (const value of pushes) this.stores.push(value);
    const returnAddress = this.fresh('ret');
    this.code.origin = origin;
    this.code.at(returnAddress).write('D=A').goto(this.linkage.gateFor(callee, argumentCount));
    this.registers.label(returnAddress);
  }

  private terminator(terminator: Terminator, next: Block | undefined): void {
    const { code, registers, labelOf } = this;
    const goto = (target: Block): void => {
      if (target !== next) registers.jump(labelOf(target), 'JMP');
    };
    code.origin = terminator.origin;
    switch (terminator.kind) {
      case 'goto':
        return goto(terminator.target);
      case 'branch': {
        const { condition, ifTrue, ifFalse } = terminator;
        code.comment(printTerminator(terminator, (block) => (block === next ? 'next' : labelOf(block))));
        if (ifTrue === next && ifFalse === next) return this.expressions.load(condition);
        if (ifTrue === next) return this.conditions.jumpIf(condition, false, labelOf(ifFalse));
        this.conditions.jumpIf(condition, true, labelOf(ifTrue));
        return goto(ifFalse);
      }
      case 'return':
        code.comment(printTerminator(terminator, labelOf));
        this.expressions.load(terminator.value);
        return registers.jump(this.linkage.returnFor(this.hasArguments), 'JMP');
      case 'halt':
        code.halt(this.fresh('end'));
        return;
      case 'fault':
        code.fault(this.fresh('fault'), terminator.message);
    }
  }

  private fresh(purpose: string): string {
    return this.symbols.numbered(`${this.procedure.name ?? ''}$${purpose}`);
  }
}
