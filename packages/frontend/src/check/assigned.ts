// Java's definite assignment: a local may be read only where every path has given it a value.
import type { Report } from '@n2t/source';
import type { Operation, Step, Value } from './checked';
import { unwind } from '../syntax/tree';

/** A bit for each local. After a jump nothing runs, so there every bit is set. */
type Assigned = bigint;
const ALL: Assigned = -1n;

/** What is assigned after a value, if it is true and if it is false. */
type Outcomes = readonly [ifTrue: Assigned, ifFalse: Assigned];

export function checkAssigned(steps: readonly Step[], report: Report): void {
  new AssignmentChecker(report).steps(steps, 0n);
}

class AssignmentChecker {
  private readonly loops: { break: Assigned; continue: Assigned }[] = [];
  private reported: Assigned = 0n;

  constructor(private readonly report: Report) {}

  steps(steps: readonly Step[], before: Assigned): Assigned {
    return steps.reduce((assigned, step) => this.step(step, assigned), before);
  }

  private step(step: Step, before: Assigned): Assigned {
    switch (step.kind) {
      case 'evaluate':
        return this.after([step.value], before);
      case 'if': {
        let [afterArms, untaken] = [ALL, before];
        for (const { condition, body } of step.arms) {
          const [ifTrue, ifFalse] = this.outcomes(condition, untaken);
          afterArms &= this.steps(body, ifTrue);
          untaken = ifFalse;
        }
        return afterArms & this.steps(step.otherwise ?? [], untaken);
      }
      case 'while': {
        const [ifTrue, ifFalse] = this.outcomes(step.condition, before);
        const loop = { break: ifFalse, continue: ALL };
        this.loops.push(loop);
        const atEnd = this.steps(step.body, ifTrue);
        this.loops.pop();
        this.steps(step.step, atEnd & loop.continue);
        return loop.break;
      }
      case 'return':
        this.after([step.value], before);
        return ALL;
      default: {
        const loop = this.loops.at(-1);
        if (loop) loop[step.kind] &= before;
        return ALL;
      }
    }
  }

  private after(values: readonly (Value | undefined)[], before: Assigned): Assigned {
    return values.reduce(
      (assigned, value) => (value ? this.outcomes(value, assigned).reduce((a, b) => a & b) : assigned),
      before,
    );
  }

  private outcomes(value: Value, before: Assigned): Outcomes {
    if (value.kind === 'constant' && value.type === 'boolean')
      return value.value === 0 ? [ALL, before] : [before, ALL];
    if (value.kind === 'unary' && value.type === 'boolean')
      return this.outcomes(value.operand, before).toReversed() as unknown as Outcomes;
    if (value.kind === 'binary') return this.operations(value, before);
    if (value.kind === 'conditional') {
      const [first, second] = this.outcomes(value.condition, before).map((assigned, side) =>
        this.outcomes(side === 0 ? value.ifTrue : value.ifFalse, assigned),
      );
      return [first[0] & second[0], first[1] & second[1]];
    }
    const assigned = this.plain(value, before);
    return [assigned, assigned];
  }

  private operations(last: Operation, before: Assigned): Outcomes {
    const { first, operations } = unwind<Value, Operation>(last);
    return operations.reduce(
      ([ifTrue, ifFalse], { operator, right }): Outcomes => {
        const [thenTrue, thenFalse] = this.outcomes(
          right,
          operator === '&&' ? ifTrue : operator === '||' ? ifFalse : ifTrue & ifFalse,
        );
        if (operator === '&&') return [thenTrue, ifFalse & thenFalse];
        return operator === '||'
          ? [ifTrue & thenTrue, thenFalse]
          : [thenTrue & thenFalse, thenTrue & thenFalse];
      },
      this.outcomes(first, before),
    );
  }

  private plain(value: Value, before: Assigned): Assigned {
    switch (value.kind) {
      case 'local': {
        const bit = 1n << BigInt(value.slot);
        if (!((before | this.reported) & bit))
          this.report.error(value.span, `${value.name} may not have a value yet`);
        if (!(before & bit)) this.reported |= bit;
        return before;
      }
      case 'assignment': {
        const { target, operator } = value;
        const assigned = this.after(
          [target.kind === 'local' && !operator ? undefined : target, value.value],
          before,
        );
        return target.kind === 'local' ? assigned | (1n << BigInt(target.slot)) : assigned;
      }
      case 'field':
        return this.after([value.object], before);
      case 'element':
        return this.after([value.array, value.index], before);
      case 'length':
        return this.after([value.array], before);
      case 'unary':
      case 'cast':
      case 'instanceof':
        return this.after([value.operand], before);
      case 'call':
        return this.after([value.receiver, ...value.arguments], before);
      case 'newArray':
        return this.after(value.sizes, before);
      case 'print':
        return this.after([value.value], before);
      default:
        return before;
    }
  }
}
