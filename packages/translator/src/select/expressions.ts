import type { Comp } from '@n2t/hack';
import { pops } from '../ir/effects';
import {
  type Binary,
  constant,
  type Expression,
  type Place,
  POP,
  type Pop,
  scratch,
  type Table,
} from '../ir/ir';
import { isBoolean, rangeOf } from '../ir/ranges';
import { homeOf } from './homes';
import { compForConstant, type Registers } from './registers';

export type Arithmetic = 'add' | 'sub' | 'and' | 'or';

/** Further than this from its pointer, a word is cheaper to reach through D than by walking A there. */
const LONGEST_WALK = 7;
/** R13. What is set aside while that is in use goes on the stack. */
export const SPILL = scratch(0);

/** One operand is in D, and the other can be reached without D. */
export interface Arrangement {
  readonly other: Expression;
  readonly leftInD: boolean;
}

/** Gets the value of an expression into D. */
export class Expressions {
  private spillInUse = false;

  /** @param loadOther gets into D what takes labels: the truth of a comparison, or the address of a table. */
  constructor(
    private readonly registers: Registers,
    private readonly loadOther: (expression: Binary | Table) => void,
  ) {}

  load(expression: Expression): void {
    const { registers } = this;
    if (expression.kind === 'constant') return registers.loadConstant(expression.value);
    if (expression.kind === 'place') return registers.loadPlace(expression);
    if (expression.kind === 'pop') return registers.compute('D', this.reach(expression));

    const step = asStep(expression);
    if (step && isInMemory(step.operand) && !registers.hasAtHand(step.operand)) {
      this.reach(step.operand, true);
      registers.compute('D', step.on('M'));
    } else if (step) {
      this.load(step.operand);
      registers.compute('D', step.on('D'));
    } else if (
      expression.kind === 'binary' &&
      isArithmetic(expression.operator) &&
      !isLogic(expression) &&
      !maskedTruth(expression)
    ) {
      this.loadArithmetic(expression.operator, expression.left, expression.right);
    } else if (expression.kind === 'binary' && expression.operator === 'shl') {
      this.load(expression.left);
      registers.shiftD(rangeOf(expression.right).low);
    } else if (expression.kind === 'load') {
      this.pointAt(expression.address);
      registers.code.origin = expression.origin;
      registers.compute('D', 'M');
    } else if (expression.kind !== 'unary') {
      this.loadOther(expression);
    }
  }

  /** Gets the value of an expression into A. */
  pointAt(address: Expression): void {
    if (address.kind === 'constant') return this.registers.setA(address.value);
    const before = this.registers.code.lines.length;
    this.load(address);
    if (this.registers.code.lines.length > before) this.registers.moveDToA();
    else this.registers.compute('A', 'D');
  }

  /** Leaves the last step undone, as a computation without A or M, so that it can go straight to memory. */
  stage(expression: Expression): Comp {
    if (expression.kind === 'constant') {
      const comp = compForConstant(expression.value, this.registers.constantInD);
      if (comp) return comp;
    }
    const step = asStep(expression);
    this.load(step?.operand ?? expression);
    return step?.on('D') ?? 'D';
  }

  push(comp: Comp): void {
    this.registers.onStackPointer('AM', 'M+1');
    this.registers.compute('A', 'A-1');
    this.registers.compute('M', comp);
  }

  /** Makes an operand available as A or M. It leaves D alone unless told that it may use it. */
  reach(operand: Expression, mayUseD = false): 'A' | 'M' {
    const { registers } = this;
    if (operand.kind === 'constant') {
      registers.setA(operand.value);
      return 'A';
    }
    const step = asStep(operand);
    const word = step?.operand ?? operand;
    if (word.kind === 'place') registers.point(word, mayUseD);
    else registers.onStackPointer('AM', 'M-1');
    if (step) registers.compute('A', step.on('M'));
    return step ? 'A' : 'M';
  }

  /** Loads one of two operands, and sets the other aside first unless `fits` says that it can stay where it is. */
  arrange(left: Expression, right: Expression, fits = isReachable): Arrangement {
    const leftInD = this.prefersLeftInD(left, right, fits);
    const [inD, other] = leftInD ? [left, right] : [right, left];
    if (fits(other)) {
      this.load(inD);
      return { other, leftInD };
    }
    const comp = this.stage(other);
    if (this.spillInUse) {
      this.push(comp);
      this.load(inD);
      return { other: POP, leftInD };
    }
    this.registers.point(SPILL, false);
    this.registers.store(SPILL, comp);
    this.spillInUse = true;
    this.load(inD);
    this.spillInUse = false;
    return { other: SPILL, leftInD };
  }

  private prefersLeftInD(
    left: Expression,
    right: Expression,
    fits: (operand: Expression) => boolean,
  ): boolean {
    if (pops(left) && pops(right)) return false;
    if (fits(left) !== fits(right)) return fits(right);
    // One has to be set aside. If it pops it must go first, or it would pop what was set aside.
    if (!fits(left))
      return !pops(left) && (pops(right) || this.registers.hasAtHand(right) || isInMemory(left));
    if (this.registers.hasAtHand(left) !== this.registers.hasAtHand(right))
      return this.registers.hasAtHand(left);
    // A negative constant takes two instructions to get into A, and no more to get into D.
    if (right.kind === 'constant' && right.value < -1 && walkTo(left) <= 3) return false;
    if (
      left.kind === 'place' &&
      right.kind === 'place' &&
      left.segment === right.segment &&
      left.base?.index === right.base?.index
    ) {
      return left.index <= right.index;
    }
    return walkTo(left) >= walkTo(right);
  }

  private loadArithmetic(operator: Arithmetic, left: Expression, right: Expression): void {
    if (operator === 'add' && right.kind === 'constant' && right.value < 0 && right.value !== -32768) {
      return this.loadArithmetic('sub', left, constant(-right.value));
    }
    const { other, leftInD } = this.arrange(left, right);
    this.registers.compute('D', combine(operator, this.reach(other), leftInD));
  }
}

export function isArithmetic(operator: Binary['operator']): operator is Arithmetic {
  return operator === 'add' || operator === 'sub' || operator === 'and' || operator === 'or';
}

/** An `and` or `or` of truths, which is cheaper by jumps than by making each of them. */
function isLogic({ operator, left, right }: Binary): boolean {
  return (
    (operator === 'and' || operator === 'or') &&
    isBoolean(left) &&
    isBoolean(right) &&
    !(pops(left) && pops(right))
  );
}

/** For an order or a logical operation that is masked by a constant, that constant. It can stand for true. */
export function maskedTruth({ operator, left, right }: Binary): number | undefined {
  const isByJumps =
    left.kind === 'binary' && (left.operator === 'lt' || left.operator === 'gt' || isLogic(left));
  return operator === 'and' && right.kind === 'constant' && isByJumps ? right.value : undefined;
}

export function combine(operator: Arithmetic, other: 'A' | 'M', leftInD: boolean): Comp {
  if (operator === 'sub') return leftInD ? `D-${other}` : `${other}-D`;
  return operator === 'add' ? `D+${other}` : operator === 'and' ? `D&${other}` : `D|${other}`;
}

/** An operation that the ALU does on one register alone. */
export interface Step {
  readonly operand: Expression;
  on(register: 'D' | 'M'): Comp;
}

export function asStep(expression: Expression): Step | undefined {
  if (expression.kind === 'unary') {
    return {
      operand: expression.operand,
      on: (register) => (expression.operator === 'neg' ? `-${register}` : `!${register}`),
    };
  }
  if (expression.kind !== 'binary' || expression.operator !== 'add') return undefined;
  const { left, right } = expression;
  if (right.kind !== 'constant' || Math.abs(right.value) !== 1) return undefined;
  return { operand: left, on: (register) => (right.value === 1 ? `${register}+1` : `${register}-1`) };
}

export function isInMemory(expression: Expression): expression is Place | Pop {
  return expression.kind === 'place' || expression.kind === 'pop';
}

/** Whether an expression can be had in A or M without D. */
export function isReachable(expression: Expression): boolean {
  const word = asStep(expression)?.operand ?? expression;
  return expression.kind === 'constant' || (isInMemory(word) && walkTo(word) <= LONGEST_WALK);
}

/** Setting aside two values at once takes an operation on two operands inside another. */
export function maySpillToStack(expression: Expression): boolean {
  return nestedSpills(expression) > 1;
}

function nestedSpills(expression: Expression): number {
  if (expression.kind === 'unary') return nestedSpills(expression.operand);
  if (expression.kind !== 'binary') return 0;
  const { operator, left, right } = expression;
  const fits = isArithmetic(operator) ? isReachable : isReachableWord;
  return Math.max(nestedSpills(left), nestedSpills(right)) + (fits(left) || fits(right) ? 0 : 1);
}

export function isReachableWord(expression: Expression): boolean {
  return isInMemory(expression) && isReachable(expression);
}

function walkTo(expression: Expression): number {
  if (expression.kind !== 'place') return 0;
  const { base, offset } = homeOf(expression);
  return base ? Math.abs(offset) : 0;
}
