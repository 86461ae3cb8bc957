import type { CodeWriter } from '../code-writer';
import {
  type Block,
  type Expression,
  type Procedure,
  type Statement,
  successorsOf,
  type Table,
  type Terminator,
} from '../ir/ir';
import { samePlace } from '../ir/effects';
import { printStatement, printTerminator } from '../ir/print';
import { memoise } from '../memoise';
import { jumpByTable } from '../protocol';
import type { Symbols } from '../symbols';
import { Conditions } from './conditions';
import { Expressions } from './expressions';
import { Registers } from './registers';
import { Stores } from './stores';

/** Writes one procedure, with each statement of the IR above its code as a comment. Subclasses supply the calling convention. */
export abstract class ProcedureWriter {
  protected readonly registers: Registers;
  protected readonly expressions: Expressions;
  protected readonly stores: Stores;
  private readonly conditions: Conditions;
  private readonly labelOf = memoise(({ label }: Block) =>
    label === undefined ? this.fresh('block') : this.symbols.fresh(`${this.procedure.name ?? ''}$${label}`),
  );

  constructor(
    protected readonly procedure: Procedure,
    protected readonly code: CodeWriter,
    protected readonly symbols: Symbols,
  ) {
    this.registers = new Registers(code);
    this.expressions = new Expressions(this.registers, (expression) =>
      expression.kind === 'table'
        ? this.registers.loadLabel(this.labelOfTable(expression))
        : this.conditions.loadTruth(expression),
    );
    this.conditions = new Conditions(this.registers, this.expressions, () => this.fresh('test'));
    this.stores = new Stores(this.registers, this.expressions);
  }

  protected abstract enter(): void;
  protected abstract statement(statement: Statement, next: Statement | undefined): void;
  protected abstract leave(result: Expression | undefined): void;

  protected labelOfTable(table: Table): string {
    throw new Error(`a table of ${table.values.length} has no place in this convention`);
  }

  write(isCold: (block: Block) => boolean = () => false): void {
    const { code, registers } = this;
    const { blocks, origin } = this.procedure;
    code.origin = origin;
    this.enter();

    const positions = new Map(blocks.map((block, index) => [block, index]));
    // Nothing is known of D at the head of a loop, or after a jump through a table.
    const [jumpedTo, openToAny] = [new Set<Block>(), new Set<Block>()];
    blocks.forEach((block, index) => {
      for (const next of successorsOf(block)) {
        if (next !== blocks[index + 1]) jumpedTo.add(next);
        if ((positions.get(next) ?? 0) <= index || block.terminator.kind === 'switch') openToAny.add(next);
      }
    });
    blocks.forEach((block, index) => {
      code.cold = isCold(block);
      if (openToAny.has(block)) registers.label(this.labelOf(block));
      else if (jumpedTo.has(block)) registers.join(this.labelOf(block));
      for (const [position, statement] of block.statements.entries()) {
        code.step(statement.origin);
        const isIdle =
          statement.kind === 'assign' &&
          statement.place.segment === 'slot' &&
          samePlace(statement.value, statement.place);
        if (!isIdle) code.comment(printStatement(statement));
        this.statement(statement, block.statements.at(position + 1));
      }
      this.terminator(block.terminator, blocks.at(index + 1));
    });
    code.cold = false;
    registers.unread.removeFrom(code);
  }

  protected fresh(purpose: string): string {
    return this.symbols.numbered(`${this.procedure.name ?? ''}$${purpose}`);
  }

  private terminator(terminator: Terminator, next: Block | undefined): void {
    const { code, registers, labelOf } = this;
    const goto = (target: Block): void => {
      if (target !== next) registers.jump(labelOf(target), 'JMP');
    };
    code.step(terminator.origin);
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
        this.leave(terminator.value);
        break;
      case 'switch':
        code.comment(printTerminator(terminator, labelOf));
        this.expressions.load(terminator.value);
        jumpByTable(
          code,
          terminator.first,
          terminator.targets.map((target) => labelOf(target)),
          this.fresh('table'),
        );
        break;
      case 'halt':
        code.halt(this.fresh('end'));
        break;
      case 'fault':
        code.fault(this.fresh('fault'), terminator.message);
        break;
      case 'unreachable':
    }
    registers.endPath();
  }
}
