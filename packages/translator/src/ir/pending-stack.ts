import type { Span } from '@n2t/source';
import { dependsOn } from './effects';
import {
  binary,
  type Binary,
  type Expression,
  type Place,
  POP,
  scratch,
  type Statement,
  unary,
  type Unary,
} from './ir';

/** R14 and R15. R13 is the code generator's. */
const SCRATCHES = [scratch(1), scratch(2)];

/** These bound the depth of recursion over a tree, and the work for each assignment. */
const LARGEST_TREE = 48;
const MOST_PENDING = 32;

interface Entry {
  readonly value: Expression;
  readonly size: number;
}

/** The top of the VM's stack, held back as expressions in the hope that they need never be pushed. */
export class PendingStack {
  private entries: Entry[] = [];

  constructor(private readonly emit: (statement: Statement) => void) {}

  push(value: Expression, origin: Span, size = 1): void {
    this.entries.push({ value, size });
    if (size > LARGEST_TREE || this.entries.length > MOST_PENDING) this.flush(origin);
  }

  pop(): Expression {
    return this.popEntry().value;
  }

  applyUnary(operator: Unary['operator'], origin: Span): void {
    const { value, size } = this.popEntry();
    this.push(unary(operator, value), origin, size + 1);
  }

  applyBinary(operator: Binary['operator'], origin: Span): void {
    const right = this.popEntry();
    const left = this.popEntry();
    this.push(binary(operator, left.value, right.value), origin, left.size + right.size + 1);
  }

  /** Pops into `place`. Whatever still needs the old value of `place` is worked out first. */
  assign(place: Place, origin: Span): void {
    const value = this.pop();
    for (let index = 0; index < this.entries.length; index++) {
      const entry = this.entries[index];
      if (!dependsOn(entry.value, place)) continue;
      const free = SCRATCHES.find(
        (candidate) =>
          !dependsOn(value, candidate) &&
          this.entries.every((other) => other === entry || !dependsOn(other.value, candidate)),
      );
      if (free) {
        this.emit({ kind: 'assign', place: free, value: entry.value, origin });
        this.entries[index] = { value: free, size: 1 };
      } else {
        this.flush(origin, index + 1);
        index = -1;
      }
    }
    this.emit({ kind: 'assign', place, value, origin });
  }

  /** Pushes the lowest `count` values for real. */
  flush(origin: Span, count = this.entries.length): void {
    for (const { value } of this.entries.splice(0, count)) this.emit({ kind: 'push', value, origin });
  }

  flushAllButTop(origin: Span): void {
    this.flush(origin, this.entries.length - 1);
  }

  /** Hands over every value, for the caller to push. */
  drain(): Expression[] {
    return this.entries.splice(0).map(({ value }) => value);
  }

  private popEntry(): Entry {
    return this.entries.pop() ?? { value: POP, size: 1 };
  }
}
