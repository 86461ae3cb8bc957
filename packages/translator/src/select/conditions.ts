import { pops } from '../ir/effects';
import { type Binary, constant, type Expression } from '../ir/ir';
import { differenceFits, isBoolean, rangeOf } from '../ir/ranges';
import { foldBinary } from '../passes/fold';
import { type Expressions, isReachableWord, maskedTruth } from './expressions';
import type { Registers } from './registers';

const SIGN = constant(-32768);

/** Turns conditions into jumps, without making a -1 or a 0 on the way. */
export class Conditions {
  constructor(
    private readonly registers: Registers,
    private readonly expressions: Expressions,
    private readonly freshLabel: () => string,
  ) {}

  /** Jumps to `target` if the condition's truth is `sense`, and otherwise goes on. */
  jumpIf(condition: Expression, sense: boolean, target: string): void {
    if (condition.kind === 'unary' && condition.operator === 'not' && isBoolean(condition.operand)) {
      return this.jumpIf(condition.operand, !sense, target);
    }
    if (condition.kind === 'binary') {
      const { operator, left, right } = condition;
      if (operator === 'eq' && isOneBitOf(left, right)) return this.jumpIf(left, sense, target);
      if (operator === 'eq') return this.jumpIfZero(foldBinary('sub', left, right), sense, target);
      if (operator === 'lt' || operator === 'gt') return this.jumpIfOrdered(condition, sense, target);
      if (canShortCircuit(condition)) return this.shortCircuit(condition, sense, target);
    }
    this.jumpIfZero(condition, !sense, target);
  }

  loadTruth(comparison: Binary): void {
    const { registers } = this;
    const done = this.freshLabel();
    const mask = maskedTruth(comparison);
    if (comparison.operator === 'eq') {
      this.expressions.load(foldBinary('sub', comparison.left, comparison.right));
      registers.jump(done, 'JEQ');
      registers.compute('D', '-1');
      registers.join(done);
      registers.compute('D', '!D');
      return;
    }
    const isTrue = this.freshLabel();
    this.jumpIf(mask ? comparison.left : comparison, true, isTrue);
    registers.compute('D', '0');
    registers.jump(done, 'JMP');
    registers.join(isTrue);
    if (mask) registers.loadConstant(mask);
    else registers.compute('D', '-1');
    registers.join(done);
  }

  private jumpIfZero(value: Expression, sense: boolean, target: string): void {
    if (value.kind === 'binary' && isOneBitOf(value, SIGN))
      return this.jumpIfBelow(value.left, 0, !sense, target);
    this.expressions.load(value);
    this.registers.jump(target, sense ? 'JEQ' : 'JNE');
  }

  private shortCircuit({ operator, left, right }: Binary, sense: boolean, target: string): void {
    const [first, second] = pops(right) ? [right, left] : [left, right];
    const decisive = operator === 'or';
    this.withEarlyExit(decisive === sense, target, (exit) => {
      this.jumpIf(first, decisive, exit);
      this.jumpIf(second, sense, target);
    });
  }

  /** Gives `write` a label for when the answer is known early: the target, or else what follows the test. */
  private withEarlyExit(toTarget: boolean, target: string, write: (exit: string) => void): void {
    const exit = toTarget ? target : this.freshLabel();
    write(exit);
    if (!toTarget) this.registers.join(exit);
  }

  private jumpIfOrdered(comparison: Binary, sense: boolean, target: string): void {
    const { operator, left, right } = comparison;
    const signTest = right.kind === 'constant' && right.value === (operator === 'lt' ? 1 : -1);
    if (!signTest && differenceFits(rangeOf(left), rangeOf(right))) {
      this.expressions.load(foldBinary('sub', left, right));
      return this.registers.jump(target, operator === 'lt' ? (sense ? 'JLT' : 'JGE') : sense ? 'JGT' : 'JLE');
    }
    if (right.kind === 'constant' && Math.abs(right.value) < 32767) {
      if (operator === 'lt') return this.jumpIfBelow(left, right.value, sense, target);
      return this.jumpIfBelow(left, right.value + 1, !sense, target);
    }
    this.registers.jump(target, this.loadSignedAnswer(comparison) === sense ? 'JLT' : 'JGE');
  }

  /** `x - bound` can overflow only when x is on the other side of zero, and then that is the answer. */
  private jumpIfBelow(x: Expression, bound: number, sense: boolean, target: string): void {
    const { registers, expressions } = this;
    if (bound === 0 && x.kind === 'unary' && x.operator === 'not')
      return this.jumpIfBelow(x.operand, 0, !sense, target);
    if (bound === 0 || bound === 1) {
      expressions.load(x);
      return registers.jump(target, bound === 0 ? (sense ? 'JLT' : 'JGE') : sense ? 'JLE' : 'JGT');
    }
    if (isReachableWord(x) && !registers.hasAtHand(x)) {
      expressions.load(constant(bound));
      this.subtractFrom(x, true, bound > 0);
      return registers.jump(target, sense ? 'JLT' : 'JGE');
    }
    expressions.load(x);
    this.withEarlyExit(bound > 0 === sense, target, (exit) => {
      registers.jump(exit, bound > 0 ? 'JLT' : 'JGE');
      registers.setA(Math.abs(bound));
      registers.compute('D', bound > 0 ? 'D-A' : 'D+A');
      registers.jump(target, sense ? 'JLT' : 'JGE');
    });
  }

  /** Compares any two words, by the sign of the one in D. Gives what a negative D then says of the comparison. */
  private loadSignedAnswer({ operator, left, right }: Binary): boolean {
    const { registers } = this;
    const { other, leftInD } = this.expressions.arrange(left, right, isReachableWord);
    const asksIfOtherIsLess = leftInD === (operator === 'gt');
    const { low, high } = rangeOf(leftInD ? left : right);
    if (low >= 0 || high < 0) {
      this.subtractFrom(other, asksIfOtherIsLess, low >= 0);
      return asksIfOtherIsLess;
    }
    const [notNegative, done] = [this.freshLabel(), this.freshLabel()];
    registers.jump(notNegative, 'JGE');
    this.subtractFrom(other, asksIfOtherIsLess, false);
    registers.jump(done, 'JMP');
    registers.join(notNegative);
    this.subtractFrom(other, asksIfOtherIsLess, true);
    registers.join(done);
    return asksIfOtherIsLess;
  }

  /**
   * Makes D negative if `other` is less than D, or, when not `strictly`, no greater. The subtraction overflows only
   * if their signs differ; the sign of `other` is then the answer, and `|` or `&` lets it win.
   */
  private subtractFrom(other: Expression, strictly: boolean, dIsNotNegative: boolean): void {
    const { registers } = this;
    this.expressions.reach(other);
    registers.compute('D', strictly ? 'M-D' : 'D-M');
    if (!strictly) registers.compute('D', '!D');
    registers.compute('D', dIsNotNegative ? 'D|M' : 'D&M');
  }
}

function canShortCircuit({ operator, left, right }: Binary): boolean {
  if (pops(left) && pops(right)) return false;
  // A boolean has all of its bits or none, so it decides an `and` with any value.
  return (operator === 'and' || operator === 'or') && (isBoolean(left) || isBoolean(right));
}

/** Whether `value` is something masked by `bit`, which has one bit set. */
function isOneBitOf(value: Expression, bit: Expression): boolean {
  if (value.kind !== 'binary' || value.operator !== 'and' || value.right.kind !== 'constant') return false;
  const mask = value.right.value;
  return bit.kind === 'constant' && bit.value === mask && mask !== 0 && (mask & (mask - 1) & 0xffff) === 0;
}
