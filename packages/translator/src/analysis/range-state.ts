import { type Expression, isVariable, type Place, type Range, type Statement } from '../ir/ir';
import type { Module } from '../ir/module';
import { ANY, BOOLEAN, exactly, isWithin, overlap, rangeOf } from '../ir/ranges';

/** What each variable can hold at one point. One that is not listed can hold anything. */
export class RangeState {
  constructor(
    private readonly module: Module,
    readonly ranges = new Map<number, Range>(),
  ) {}

  readonly at = (place: Place): Range => {
    const known = (isVariable(place) ? this.ranges : this.module.staticRanges).get(place.index) ?? ANY;
    if (!place.range) return known;
    // They fail to meet only on a path that cannot be taken.
    const both = overlap(known, place.range);
    return both.low <= both.high ? both : known;
  };

  of(expression: Expression): Range {
    return rangeOf(expression, this.at);
  }

  copy(): RangeState {
    return new RangeState(this.module, new Map(this.ranges));
  }

  apply(statement: Statement): void {
    if (statement.kind === 'assign') this.set(statement.place, this.of(statement.value));
    else if (statement.kind === 'invoke')
      this.set(statement.place, this.module.resultRanges.get(statement.callee) ?? ANY);
    else if (statement.kind === 'fetch') this.set(statement.place, ANY);
  }

  /** Learns from a condition's having this truth. Says whether it can. */
  assume(condition: Expression, truth: boolean): boolean {
    const range = this.of(condition);
    if (truth ? range.low === 0 && range.high === 0 : range.low > 0 || range.high < 0) return false;
    if (condition.kind === 'place')
      return truth ? this.exclude(condition, 0) : this.narrow(condition, exactly(0));
    if (condition.kind === 'unary')
      return (
        condition.operator !== 'not' || !isWithin(range, BOOLEAN) || this.assume(condition.operand, !truth)
      );
    if (condition.kind !== 'binary') return true;

    const { operator, left, right } = condition;
    if (operator === (truth ? 'and' : 'or')) return this.assume(left, truth) && this.assume(right, truth);
    if (operator === 'lt') return truth ? this.order(left, right, 1) : this.order(right, left, 0);
    if (operator === 'gt') return truth ? this.order(right, left, 1) : this.order(left, right, 0);
    if (operator !== 'eq') return true;
    if (truth) return this.narrow(left, this.of(right)) && this.narrow(right, this.of(left));
    return right.kind !== 'constant' || this.exclude(left, right.value);
  }

  /** `lower + gap <= higher`. */
  private order(lower: Expression, higher: Expression, gap: number): boolean {
    const [{ low }, { high }] = [this.of(lower), this.of(higher)];
    return (
      this.narrow(lower, { low: ANY.low, high: high - gap }) &&
      this.narrow(higher, { low: low + gap, high: ANY.high })
    );
  }

  private exclude(expression: Expression, value: number): boolean {
    const { low, high } = this.of(expression);
    return this.narrow(expression, {
      low: low === value ? low + 1 : low,
      high: high === value ? high - 1 : high,
    });
  }

  private narrow(expression: Expression, range: Range): boolean {
    const both = overlap(this.of(expression), range);
    if (both.low > both.high) return false;
    if (expression.kind === 'place') this.set(expression, both);
    return true;
  }

  private set(place: Place | undefined, range: Range): void {
    if (!isVariable(place)) return;
    if (isWithin(ANY, range)) this.ranges.delete(place.index);
    else this.ranges.set(place.index, range);
  }
}
