import { Pointer } from '@n2t/vm';
import { samePlace } from '../ir/effects';
import { type Expression, type Place } from '../ir/ir';
import {
  type Arithmetic,
  asStep,
  combine,
  type Expressions,
  isArithmetic,
  isReachable,
  maySpillToStack,
  SPILL,
} from './expressions';
import { homeOf } from './homes';
import { compForConstant, type Registers } from './registers';

/** Gets values into RAM, working on the word in place where the new value is made from the old. */
export class Stores {
  constructor(
    private readonly registers: Registers,
    private readonly expressions: Expressions,
  ) {}

  assign(place: Place, value: Expression): void {
    const { registers, expressions } = this;
    const step = asStep(value);
    const isOld = (operand: Expression): boolean => samePlace(operand, place);
    const withoutD =
      step && isOld(step.operand)
        ? step.on('M')
        : value.kind === 'constant' && compForConstant(value.value, undefined);
    if (withoutD) {
      registers.point(place, true);
      return registers.store(place, withoutD);
    }
    if (!isReachable(place)) return this.assignFar(place, value);

    const update = asUpdate(value, isOld);
    if (update) expressions.load(update.operand);
    const comp = update ? combine(update.operator, 'M', update.leftInD) : expressions.stage(value);
    registers.point(place, false);
    registers.store(place, comp);
  }

  push(value: Expression): void {
    const { registers, expressions } = this;
    const step = asStep(value);
    const update = asUpdate(value, (operand) => operand.kind === 'pop');
    if (step?.operand.kind === 'pop') {
      registers.onStackPointer('A', 'M-1');
      registers.compute('M', step.on('M'));
    } else if (update) {
      expressions.load(update.operand);
      if (update.operand.kind === 'pop') registers.compute('A', 'A-1');
      else registers.onStackPointer('A', 'M-1');
      registers.compute('M', combine(update.operator, 'M', update.leftInD));
    } else if (value.kind !== 'pop') {
      expressions.push(expressions.stage(value));
    }
  }

  /** Pushes values but leaves SP at the last of them, not above it, which saves an instruction on each. */
  pushLagging(values: readonly Expression[]): void {
    const { registers, expressions } = this;
    let lagging = false;
    for (const value of values) {
      if (value.kind === 'pop') continue;
      if (lagging && maySpillToStack(value)) {
        registers.onStackPointer('M', 'M+1');
        lagging = false;
      }
      const comp = expressions.stage(value);
      if (lagging) registers.onStackPointer('AM', 'M+1');
      else registers.onStackPointer('A', 'M');
      registers.compute('M', comp);
      lagging = true;
    }
    if (!lagging) registers.onStackPointer('M', 'M-1');
  }

  /** D cannot hold both the value and the address, but it can hold their sum. */
  private assignFar(place: Place, value: Expression): void {
    const { registers, expressions } = this;
    const { base = 'LCL', offset } = homeOf(place);
    const operand = isReachable(value) ? value : SPILL;
    if (operand !== value) this.assign(SPILL, value);
    registers.loadConstant(offset);
    registers.atAddress(Pointer[base]);
    registers.compute('D', 'D+M');
    const register = expressions.reach(operand);
    registers.compute('D', `D+${register}`);
    registers.compute('A', `D-${register}`);
    registers.code.origin = place.origin;
    registers.store(place, 'D-A');
  }
}

interface Update {
  readonly operator: Arithmetic;
  /** The other operand, which goes in D. */
  readonly operand: Expression;
  readonly leftInD: boolean;
}

function asUpdate(value: Expression, isOld: (operand: Expression) => boolean): Update | undefined {
  if (value.kind !== 'binary' || !isArithmetic(value.operator)) return undefined;
  const { operator, left, right } = value;
  if (isOld(left)) return { operator, operand: right, leftInD: false };
  return isOld(right) ? { operator, operand: left, leftInD: true } : undefined;
}
