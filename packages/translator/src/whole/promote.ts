// From stack form to variable form: segments and the stack become variables, and `this` and `that` become loads.
import type { Span } from '@n2t/source';
import { TEMP_BASE, type VmProgram } from '@n2t/vm';
import { fewestArguments } from '../analysis/frame-use';
import {
  assign,
  binary,
  type Block,
  type Call,
  constant,
  type Expression,
  newVariable,
  type Place,
  type Procedure,
  type Statement,
  successorsOf,
  unary,
} from '../ir/ir';
import { lift } from '../ir/lift';
import { Module, nameOf } from '../ir/module';
import { mapTerminator } from '../ir/walk';
import { memoise } from '../memoise';
import { fold } from '../passes/fold';
import { threadJumps } from '../passes/thread-jumps';
import { findInheritors, findSharedTemps } from './shared-state';
import { stackNeeds } from './stack-needs';

/** Why a program needs real frames. */
export interface Obstacle {
  readonly at: Span;
  readonly reason: string;
}

interface Shared {
  readonly argumentCounts: ReadonlyMap<string, number>;
  readonly inheritors: readonly ReadonlySet<string>[];
  readonly temps: ReadonlySet<number>;
}

export function promote(program: VmProgram, watched: ReadonlySet<string>): Module | Obstacle {
  const routines = program.routines.filter((routine) => program.reachable.has(routine));
  const fewest = fewestArguments(program);
  const argumentCounts = new Map<string, number>();
  for (const { name = '', commands } of routines) {
    const [header] = commands;
    const given = fewest.get(name) ?? 0;
    let used = watched.has(name) ? Math.min(1, given) : 0;
    for (const command of commands) {
      if (!('segment' in command)) continue;
      const { segment, index, kind } = command;
      // The word after the arguments is the return address, which may be read as any value.
      const limit =
        segment === 'argument'
          ? given + (kind === 'push' ? 1 : 0)
          : segment === 'local' && header.kind === 'function'
            ? header.localCount
            : Infinity;
      if (index >= limit) return { at: command.span, reason: `${name} reaches past its ${segment}s` };
      if (segment === 'argument') used = Math.max(used, index + 1);
    }
    argumentCounts.set(name, used);
  }

  const procedures = routines.map((routine) => lift([routine], program, { frame: false, heap: false }));
  for (const procedure of procedures) [fold, threadJumps].forEach((pass) => pass(procedure));
  const shared = {
    argumentCounts,
    inheritors: [findInheritors(procedures, 0), findInheritors(procedures, 1)],
    temps: findSharedTemps(procedures),
  };
  const module = new Module(watched);
  for (const procedure of procedures) {
    const needs = stackNeeds(procedure);
    if (!needs)
      return {
        at: procedure.origin,
        reason: `${nameOf(procedure)} may pop more than a fixed number of values, or more than it pushed`,
      };
    new Promoter(procedure, shared).run(needs);
    module.add(procedure);
  }
  return module;
}

class Promoter {
  private stack: Expression[] = [];
  private statements: Statement[] = [];
  private readonly variableFor = memoise<string, Place>(() => newVariable(this.procedure));
  private readonly locals = new Set<Place>();

  constructor(
    private readonly procedure: Procedure,
    private readonly shared: Shared,
  ) {}

  run(needs: readonly number[]): void {
    const { procedure } = this;
    const { blocks, origin } = procedure;
    const needOf = new Map(blocks.map((block, index) => [block, needs[index]]));
    const name = nameOf(procedure);
    const inputs = [
      ...Array.from({ length: this.shared.argumentCounts.get(name) ?? 0 }, (_, index) =>
        this.variableFor(`argument ${index}`),
      ),
      ...this.inheritedBy(name),
    ];
    for (const block of blocks)
      this.block(
        block,
        needOf.get(block) ?? 0,
        Math.max(0, ...successorsOf(block).map((next) => needOf.get(next) ?? 0)),
      );

    procedure.parameters = inputs;
    const zeroed = [...this.locals].map((local) => assign(local, constant(0), origin));
    blocks[0].statements = [...zeroed, ...blocks[0].statements];
  }

  /** What is on the stack between blocks is in variables numbered from the top. */
  private block(block: Block, carriedIn: number, carriedOut: number): void {
    const { origin } = block.terminator;
    this.statements = [];
    this.stack = [];
    for (let depth = carriedIn - 1; depth >= 0; depth--)
      this.stack.push(this.hold(this.variableFor(`stack ${depth}`), origin));
    for (const statement of block.statements) this.statement(statement);
    block.terminator = mapTerminator(block.terminator, (value) => this.expression(value, origin));
    for (let depth = 0; depth < carriedOut; depth++)
      this.statements.push(assign(this.variableFor(`stack ${depth}`), this.pop(), origin));
    block.statements = this.statements;
  }

  private statement(statement: Statement): void {
    const { origin } = statement;
    if (statement.kind === 'call') return this.call(statement);
    if (statement.kind !== 'assign' && statement.kind !== 'push') return;
    const value = this.expression(statement.value, origin);
    if (statement.kind === 'push') return void this.stack.push(this.hold(value, origin));
    const target = this.place(statement.place, origin);
    this.statements.push(
      target.kind === 'load'
        ? { kind: 'store', address: target.address, value, origin }
        : assign(target, value, origin),
    );
  }

  private call({ callee, argumentCount, pushes, origin }: Call): void {
    pushes.forEach((pushed, index) => {
      const value = this.expression(pushed, origin);
      this.stack.push(index >= pushes.length - argumentCount ? value : this.hold(value, origin));
    });
    const given = this.stack.splice(this.stack.length - argumentCount);
    const wanted = Array.from(
      { length: this.shared.argumentCounts.get(callee) ?? 0 },
      (_, index) => given.at(index) ?? constant(0),
    );
    const place = newVariable(this.procedure);
    this.statements.push({
      kind: 'invoke',
      callee,
      arguments: [...wanted, ...this.inheritedBy(callee)],
      place,
      origin,
    });
    this.stack.push(place);
  }

  private expression(expression: Expression, origin: Span): Expression {
    switch (expression.kind) {
      case 'pop':
        return this.pop();
      case 'place':
        return this.place(expression, origin);
      case 'unary':
        return unary(expression.operator, this.expression(expression.operand, origin));
      case 'binary': {
        const right = this.expression(expression.right, origin);
        return binary(expression.operator, this.expression(expression.left, origin), right);
      }
      default:
        return expression;
    }
  }

  private place(
    { segment, index, origin: own }: Place,
    origin: Span,
  ): Place | Extract<Expression, { kind: 'load' }> {
    if (segment === 'this' || segment === 'that') {
      return {
        kind: 'load',
        address: binary('add', this.variableFor(`pointer ${segment === 'this' ? 0 : 1}`), constant(index)),
        origin: own ?? origin,
      };
    }
    if (segment === 'static' || (segment === 'temp' && this.shared.temps.has(index))) {
      return {
        kind: 'place',
        segment: 'static',
        index: segment === 'temp' ? TEMP_BASE + index : index,
        anywhere: false,
      };
    }
    const place = this.variableFor(`${segment} ${index}`);
    if (segment === 'local') this.locals.add(place);
    return place;
  }

  private inheritedBy(name: string): Place[] {
    return [0, 1]
      .filter((pointer) => this.shared.inheritors[pointer].has(name))
      .map((pointer) => this.variableFor(`pointer ${pointer}`));
  }

  private hold(value: Expression, origin: Span): Expression {
    if (value.kind === 'constant') return value;
    const place = newVariable(this.procedure);
    this.statements.push(assign(place, value, origin));
    return place;
  }

  private pop(): Expression {
    return this.stack.pop() ?? constant(0);
  }
}
