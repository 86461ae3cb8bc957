import { MAX_CONSTANT } from '@n2t/hack';
import type { Span } from '@n2t/source';
import { samePlace } from '../ir/effects';
import { type Assign, type Expression, type Place } from '../ir/ir';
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
    const isOld = (operand: Expression): boolean => {
      // The old value may be another variable in the same slot, which an update in place does read.
      if (operand.kind === 'place' && samePlace(operand, place)) registers.unread.noteUse(operand);
      return samePlace(operand, place);
    };
    const withoutD =
      step && isOld(step.operand)
        ? step.on('M')
        : value.kind === 'constant' && compForConstant(value.value, undefined);
    if (withoutD) {
      registers.point(place, true);
      return registers.store(place, withoutD);
    }
    const nearby = Math.abs(registers.distanceTo(place)) <= 2;
    const fromD = value.kind === 'constant' && compForConstant(value.value, registers.constantInD);
    if (!(fromD && nearby) && (!isReachable(place) || this.isCheaperBySum(place, value)))
      return this.assignFar(place, value);

    // With the old value in D, a constant is added as quickly there, and the store may then turn out to be unread.
    const isQuickerInD =
      value.kind === 'binary' &&
      value.right.kind === 'constant' &&
      value.left.kind === 'place' &&
      value.left.variable !== undefined &&
      registers.dHolds(value.left);
    const update = isQuickerInD ? undefined : asUpdate(value, isOld);
    if (update) expressions.load(update.operand);
    const comp = update ? combine(update.operator, 'M', update.leftInD) : expressions.stage(value);
    registers.point(place, false);
    registers.store(place, comp);
  }

  /** Moves a pointer on by one between working out a value and storing it there, which leaves the address in A. */
  assignAfterStep(step: Assign, place: Place, value: Expression): void {
    const { registers } = this;
    const comp = this.expressions.stage(value);
    this.assign(step.place, step.value);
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

  /** To an address that has to be worked out. The value is one that can be reached without D. */
  store(address: Expression, value: Expression, origin: Span): void {
    const { registers, expressions } = this;
    const comp = value.kind === 'constant' && compForConstant(value.value, undefined);
    if (comp) expressions.pointAt(address);
    else expressions.load(address);
    if (!comp) this.separateSum(value);
    registers.code.origin = origin;
    registers.store(SOMEWHERE_IN_HEAP, comp || 'D-A');
    registers.forget();
  }

  private isCheaperBySum(place: Place, value: Expression): boolean {
    const { base, offset } = homeOf(place);
    if (!base || value.kind !== 'constant' || compForConstant(value.value, this.registers.constantInD))
      return false;
    return Math.abs(offset) > (this.registers.distanceTo(place) === 1 ? 1 : 4);
  }

  private assignFar(place: Place, value: Expression): void {
    const { registers } = this;
    const { base = place, offset } = homeOf(place);
    const operand = isReachable(value) ? value : SPILL;
    if (operand !== value) this.assign(SPILL, value);
    const distance = registers.distanceTo(place);
    if (Math.abs(distance) <= 1) {
      registers.compute('D', distance === 0 ? 'A' : distance > 0 ? 'A+1' : 'A-1');
    } else if (distance > 0 && distance <= MAX_CONSTANT) {
      registers.compute('D', 'A');
      registers.setA(distance);
      registers.compute('D', 'D+A');
    } else {
      registers.loadConstant(offset);
      registers.point(base, false);
      registers.compute('D', 'D+M');
    }
    this.separateSum(operand);
    registers.code.origin = place.origin ?? registers.code.origin;
    registers.store(place, 'D-A');
  }

  /** D cannot hold both the value and the address, but it can hold their sum. After this, D-A is the value. */
  private separateSum(value: Expression): void {
    const { registers } = this;
    if (value.kind === 'constant' && value.value < 0 && value.value !== -32768) {
      registers.setA(-value.value);
      registers.compute('D', 'D-A');
      return registers.compute('A', 'D+A');
    }
    const register = this.expressions.reach(value);
    registers.compute('D', `D+${register}`);
    registers.compute('A', `D-${register}`);
  }
}

const SOMEWHERE_IN_HEAP: Place = { kind: 'place', segment: 'heap', index: 0, anywhere: false };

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
