import type { Block, Expression, Statement, Subroutine } from '../syntax';
import type { Context } from './context';
import { ExpressionChecker, type Surroundings } from './expressions';
import { fits } from './types';

export function checkBody(around: Surroundings, context: Context): void {
  const { name, body, returnType, kind } = around.subroutine;
  if (!new StatementChecker(around.subroutine, new ExpressionChecker(around, context), context).block(body)) {
    const value = kind === 'constructor' ? ' this' : returnType.text === 'void' ? '' : ' …';
    context.report.error(body.end, `${name.text} can reach its end without a return`, {
      help: `end it with return${value};`,
    });
  }
}

/** Each method says whether what it checked always returns. */
class StatementChecker {
  constructor(
    private readonly subroutine: Subroutine,
    private readonly expressions: ExpressionChecker,
    private readonly context: Context,
  ) {}

  block({ statements }: Block): boolean {
    let returned: Statement | undefined;
    statements.forEach((statement, index) => {
      if (returned && returned === statements[index - 1] && returned.kind !== 'while')
        this.context.report.warn(statement.span, 'this code can never run');
      if (this.statement(statement)) returned ??= statement;
    });
    return returned !== undefined;
  }

  private statement(statement: Statement): boolean {
    const { expressions } = this;
    switch (statement.kind) {
      case 'assign': {
        const { target, value } = statement;
        expressions.expect(
          value,
          expressions.check(target),
          target.kind === 'variable' ? `the value for ${target.text}` : 'the value',
        );
        return false;
      }
      case 'if': {
        this.condition(statement.condition, 'if takes any value but 0 as true');
        const returns = [statement.ifTrue, statement.ifFalse].map(
          (block) => block !== null && this.block(block),
        );
        return returns[0] && returns[1];
      }
      case 'while': {
        expressions.loopDepth++;
        this.condition(statement.condition, 'while goes on only if it is exactly -1');
        // As the official compiler has it, though the body may never run.
        const returns = this.block(statement.body);
        expressions.loopDepth--;
        return returns;
      }
      case 'do':
        expressions.check(statement.call);
        return false;
      case 'return':
        this.return(statement);
        return true;
    }
  }

  private condition(condition: Expression, consequence: string): void {
    const type = this.expressions.check(condition);
    if (this.context.options.strict && !fits(type, 'boolean')) {
      this.context.report.warn(condition.span, `this condition is ${type}, not boolean, and ${consequence}`, {
        help: 'compare it, as in ~((…) = 0)',
      });
    }
  }

  private return({ value, span }: Extract<Statement, { kind: 'return' }>): void {
    const { report } = this.context;
    const { kind, name, returnType } = this.subroutine;
    const isVoid = returnType.text === 'void';
    if (value)
      this.expressions.expect(
        value,
        isVoid || kind === 'constructor' ? undefined : returnType.text,
        `the result of ${name.text}`,
      );
    if (kind === 'constructor') {
      if (value?.kind !== 'this') report.error(span, 'a constructor must return this');
    } else if (isVoid && value) {
      report.error(value.span, `${name.text} is void, and cannot return a value`);
    } else if (!isVoid && !value) {
      report.error(span, `${name.text} must return ${returnType.text}`);
    }
  }
}
