import { KBD } from '@n2t/hack';
import { KnownMemory, PLAIN_RAM } from './known-memory';
import type { Exit, Guard, Step } from './region';
import { Trail } from './trail';
import { constant, same, SymbolicAlu, unknown, type Value, valueOf } from './value';

/** One path through a region while it is being built: the machine's state, in values, and the steps so far. */
export class Path {
  readonly steps: Step[] = [];
  readonly alu = new SymbolicAlu((result) => this.steps.push({ kind: 'define', result }));
  cycles = 0;
  /** The share of the region's runs that is expected to come this way. */
  likelihood = 1;
  trail = new Trail();
  lastComputedTarget = 0;

  constructor(
    public pc: number,
    public a: Value,
    public d: Value,
    private readonly memory = new KnownMemory(),
  ) {}

  fork(likelihood: number): Path {
    const path = new Path(this.pc, this.a, this.d, this.memory.fork());
    path.cycles = this.cycles;
    path.likelihood = this.likelihood * likelihood;
    path.trail = this.trail;
    path.lastComputedTarget = this.lastComputedTarget;
    return path;
  }

  exit(pc: Value = constant(this.pc)): Exit {
    this.memory.publish();
    return { pc, a: this.a, d: this.d, cycles: this.cycles };
  }

  /** Once a test has shown what `value` is, all else that is made from its base is a constant too. */
  assume(value: Value, actual: number): void {
    const resolve = (other: Value): Value =>
      other.base === value.base ? constant(actual + other.offset - value.offset) : other;
    this.a = resolve(this.a);
    this.d = resolve(this.d);
    this.memory.rewriteValues(resolve);
  }

  /** Hack has no call instruction; a jump is taken for one if the address after it has been put somewhere. */
  holdsReturnAddress(): boolean {
    const address = constant(this.pc);
    return same(this.d, address) || this.memory.holds(address);
  }

  /**
   * Makes sure of the address in A before an instruction uses M. A `careful` access may be to any legal
   * address, at the price of a test of its own and of all that is known about RAM.
   */
  access(careful: boolean): Guard | 'checked' | undefined {
    const { base, offset } = this.a;
    if (base ? careful : offset >>> 0 >= KBD) {
      this.steps.push({ kind: 'check', address: this.a, exit: this.exit() });
      return 'checked';
    }
    if (!base) return undefined;
    let guard = this.memory.shareGuard(this.a);
    if (!guard) {
      guard = {
        kind: 'guard',
        base,
        lowest: offset,
        highest: offset,
        floor: -Infinity,
        ceiling: Infinity,
        exit: this.exit(),
        local: -1,
      };
      this.memory.addGuard(guard);
      this.steps.push(guard);
    }
    return guard;
  }

  /** Leaves the keyboard, the words below `floor` and watched words for the interpreter to write. */
  limitWrite(access: Guard | 'checked' | undefined, floor: number, watchable: ReadonlySet<number>): void {
    const { a } = this;
    if (typeof access === 'object') {
      access.floor = Math.max(access.floor, floor - a.offset);
    } else if (access === 'checked' || a.offset < floor) {
      this.steps.push({
        kind: 'checkRange',
        value: a,
        least: floor,
        most: PLAIN_RAM.last,
        exit: this.exit(),
      });
    }
    const lowest = access === 'checked' ? 0 : PLAIN_RAM.first;
    const mayBeWatched = a.base
      ? [...watchable].some((address) => address >= lowest && address <= PLAIN_RAM.last)
      : a.offset !== KBD && watchable.has(a.offset);
    if (mayBeWatched) this.steps.push({ kind: 'checkWatch', exit: this.exit() });
  }

  /** Makes sure that a new SP is at most `stackEnd`: for nothing, where the stack has a guard already. */
  limitStack(value: Value, stackEnd: number, careful: boolean): void {
    const guard = careful ? undefined : this.memory.shareGuard(value);
    if (guard) guard.ceiling = Math.min(guard.ceiling, stackEnd - value.offset);
    else if (value.base || value.offset > stackEnd)
      this.steps.push({ kind: 'checkRange', value, most: stackEnd, exit: this.exit() });
  }

  load(access: Guard | 'checked' | undefined): Value {
    const address = this.a;
    const checked = access === 'checked';
    const known = checked ? undefined : this.memory.valueAt(address);
    if (known) return known;
    const result = unknown('load', true);
    this.steps.push({ kind: 'load', address, guard: checked ? undefined : access, result });
    const value = valueOf(result);
    if (!checked) this.memory.recordLoad(address, value);
    return value;
  }

  store(access: Guard | 'checked' | undefined, value: Value): void {
    const checked = access === 'checked';
    const store: Step = {
      kind: 'store',
      address: this.a,
      guard: checked ? undefined : access,
      value,
      dead: false,
    };
    this.steps.push(store);
    if (checked) this.memory.forget();
    else this.memory.recordStore(store);
  }
}
