import { type Span, unchain } from '@n2t/source';
import type { Method, Step, Value } from './checked';
import type { Block, Expression, Statement, VariableDeclaration } from '../syntax/tree';
import { MAX_DEPTH, TOO_DEEP } from '../syntax/nesting-limit';
import type { Context } from './context';
import type { ExpressionChecker } from './expressions';
import type { Scope } from './scope';

/** What a run of statements does, and whether it can come to its end. */
export interface Checked {
  readonly steps: Step[];
  readonly completes: boolean;
}

export class StatementChecker {
  /** For each loop around the statement, whether it has a `break`. */
  private readonly loops: { breaks: boolean }[] = [];
  private depth = 0;

  constructor(
    private readonly method: Method,
    private readonly expressions: ExpressionChecker,
    private readonly scope: Scope,
    private readonly context: Context,
  ) {}

  block({ statements, end }: Block): Checked {
    if (this.depth === MAX_DEPTH)
      return (
        this.context.report.error(end, TOO_DEEP) ?? {
          steps: [],
          completes: true,
        }
      );
    this.depth++;
    const checked = this.scope.nested(() => this.sequence(statements));
    this.depth--;
    return checked;
  }

  private sequence(statements: readonly Statement[]): Checked {
    const steps: Step[] = [];
    let last: Statement | undefined;
    statements.forEach((statement, index) => {
      if (last && last === statements[index - 1] && (this.context.isJava || last.kind !== 'while'))
        this.unreachable(statement.span);
      const checked = this.statement(statement);
      for (const step of checked.steps) steps.push(step);
      if (!checked.completes) last ??= statement;
    });
    return { steps, completes: last === undefined };
  }

  private unreachable(span: Span): void {
    if (this.context.isJava) this.context.report.error(span, 'this code can never run');
    else this.context.report.warn(span, 'this code can never run');
  }

  private statement(statement: Statement): Checked {
    const { span } = statement;
    switch (statement.kind) {
      case 'evaluate': {
        const { expression } = statement;
        if (!['assignment', 'call', 'new'].includes(expression.kind))
          this.context.report.error(span, 'this is not a statement: it does nothing');
        return {
          steps: [{ kind: 'evaluate', value: this.expressions.check(expression), span }],
          completes: true,
        };
      }
      case 'declare':
        return { steps: this.declare(statement.declaration), completes: true };
      case 'block':
        return this.block(statement.block);
      case 'if': {
        let completes = false;
        const arms = unchain(statement.arms).map((arm) => {
          const condition = this.condition(arm.condition, 'if takes any value but 0 as true');
          const body = this.block(arm.body);
          completes ||= body.completes;
          return { condition, body: body.steps, span: arm.span };
        });
        const otherwise = statement.otherwise && this.block(statement.otherwise);
        return {
          steps: [{ kind: 'if', arms, otherwise: otherwise && otherwise.steps, span }],
          completes: completes || (otherwise?.completes ?? true),
        };
      }
      case 'while':
        return this.scope.nested(() => this.loop(statement));
      case 'break':
      case 'continue': {
        const loop =
          this.loops.at(-1) ?? this.context.report.error(span, `${statement.kind} is outside any loop`);
        if (loop && statement.kind === 'break') loop.breaks = true;
        return { steps: [{ kind: statement.kind, span }], completes: false };
      }
      case 'return':
        return {
          steps: [{ kind: 'return', value: this.result(statement.value, span), span }],
          completes: false,
        };
    }
  }

  private declare({ type, names }: VariableDeclaration): Step[] {
    const resolved = this.context.resolve(type);
    return names.flatMap((name): Step[] => {
      const target = this.scope.declare('local', name, resolved && resolved + (name.brackets ?? ''));
      if (!name.initialiser) return [];
      const value = this.expressions.expect(name.initialiser, target.type, `the value for ${name.text}`);
      return [
        {
          kind: 'evaluate',
          value: { kind: 'assignment', target, value, type: target.type, span: name.span },
          span: name.span,
        },
      ];
    });
  }

  private loop({
    start = [],
    condition: test,
    step = [],
    body: given,
    span,
  }: Statement & { kind: 'while' }): Checked {
    const { steps } = this.sequence(start);
    this.expressions.loopDepth++;
    const condition = this.condition(test, 'while goes on only if it is exactly -1');
    const known =
      this.context.isJava && condition.kind === 'constant' && condition.type
        ? condition.value !== 0
        : undefined;
    if (known === false) this.unreachable(given.statements.at(0)?.span ?? given.end);
    this.loops.push({ breaks: false });
    const body = this.block(given);
    const breaks = this.loops.pop()?.breaks === true;
    steps.push({ kind: 'while', condition, body: body.steps, step: this.sequence(step).steps, span });
    this.expressions.loopDepth--;
    // The official Jack compiler takes a loop whose body always returns for one that always returns.
    return { steps, completes: this.context.isJava ? breaks || known !== true : body.completes };
  }

  private condition(given: Expression, consequence: string): Value {
    const { context } = this;
    if (context.isJava) return this.expressions.expect(given, 'boolean', 'a condition');
    const condition = this.expressions.check(given);
    if (context.checksTypes && !context.fits(condition.type, 'boolean')) {
      context.report.warn(
        given.span,
        `this condition is ${condition.type}, not boolean, and ${consequence}`,
        { help: 'compare it, as in ~((…) = 0)' },
      );
    }
    return condition;
  }

  private result(given: Expression | null, span: Span): Value | undefined {
    const { report, isJava } = this.context;
    const { kind, name, returnType } = this.method;
    const isVoid = returnType === 'void' || (isJava && kind === 'constructor');
    const value = given
      ? this.expressions.expect(
          given,
          isVoid || kind === 'constructor' ? undefined : returnType,
          `the result of ${name}`,
        )
      : undefined;
    if (kind === 'constructor' && !isJava) {
      if (given?.kind !== 'this') report.error(span, 'a constructor must return this');
    } else if (isVoid && given) {
      report.error(
        given.span,
        `${kind === 'constructor' ? 'a constructor' : `${name} is void, and`} cannot return a value`,
      );
    } else if (!isVoid && !given) {
      report.error(span, `${name} must return ${returnType}`);
    }
    return value;
  }
}
