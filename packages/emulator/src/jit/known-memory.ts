import { FIRST_VARIABLE, KBD } from '@n2t/hack';
import type { Guard, Store } from './region';
import { same, type Value } from './value';

/** Guards let through only these addresses, so a guarded access is never to SP, a pointer or the keyboard. */
export const PLAIN_RAM = { first: FIRST_VARIABLE, last: KBD - 1 } as const;

/** Offsets further apart than this are unlikely to be in one frame or object. */
const WIDEST_GUARD = 128;
const MOST_FACTS = 32;

interface Fact {
  readonly address: Value;
  readonly value: Value;
}

interface UnseenStore {
  readonly address: Value;
  readonly store: Store;
  /** What the word held before, if known. */
  readonly before: Value | undefined;
}

/** What one path through a region knows of RAM. */
export class KnownMemory {
  /** Stores that no load or exit has depended on yet. */
  private unseen: UnseenStore[] = [];

  constructor(
    private facts: Fact[] = [],
    private readonly guards: Guard[] = [],
  ) {}

  fork(): KnownMemory {
    return new KnownMemory(this.facts.slice(), this.guards.slice());
  }

  /** Stretches an earlier guard over `address`, if there is one on the same base. */
  shareGuard({ base, offset }: Value): Guard | undefined {
    for (const guard of this.guards) {
      if (
        guard.base !== base ||
        offset - guard.lowest > WIDEST_GUARD ||
        guard.highest - offset > WIDEST_GUARD
      )
        continue;
      guard.lowest = Math.min(guard.lowest, offset);
      guard.highest = Math.max(guard.highest, offset);
      return guard;
    }
    return undefined;
  }

  addGuard(guard: Guard): void {
    this.guards.push(guard);
  }

  valueAt(address: Value): Value | undefined {
    const { facts } = this;
    for (let index = facts.length - 1; index >= 0; index--)
      if (same(facts[index].address, address)) return facts[index].value;
    return undefined;
  }

  holds(value: Value): boolean {
    return this.facts.some((fact) => same(fact.value, value));
  }

  rewriteValues(rewrite: (value: Value) => Value): void {
    this.facts = this.facts.map(({ address, value }) => ({ address, value: rewrite(value) }));
  }

  recordLoad(address: Value, value: Value): void {
    dropOverlapping(this.unseen, address);
    this.learn(address, value);
  }

  /** Marks this store, or an earlier one that it overwrites, as dead where it can. */
  recordStore(store: Store): void {
    const { address, value } = store;
    let before = this.valueAt(address);
    if (before && same(before, value)) {
      store.dead = true;
      return;
    }
    const index = this.unseen.findIndex((earlier) => same(earlier.address, address));
    if (index >= 0) {
      const [overwritten] = this.unseen.splice(index, 1);
      overwritten.store.dead = true;
      // A push and then a pop leave SP as it was. Only for a register can no other store have come between.
      before = isRegister(address) ? overwritten.before : undefined;
      store.dead = before !== undefined && same(before, value);
    }
    if (!store.dead) this.unseen.push({ address, store, before });
    dropOverlapping(this.facts, address);
    this.learn(address, value);
  }

  /** From here on, code outside this path may see every store so far. */
  publish(): void {
    if (this.unseen.length > 0) this.unseen = [];
  }

  forget(): void {
    this.facts = [];
  }

  private learn(address: Value, value: Value): void {
    if (this.facts.length === MOST_FACTS) {
      this.facts.splice(
        this.facts.findIndex((fact) => !isRegister(fact.address)),
        1,
      );
    }
    this.facts.push({ address, value });
  }
}

function isRegister({ base, offset }: Value): boolean {
  return !base && offset < PLAIN_RAM.first;
}

/** In place: this runs for every access, and mostly before V8 has optimised it. */
function dropOverlapping(entries: { readonly address: Value }[], target: Value): void {
  const toRegister = isRegister(target);
  let kept = 0;
  for (let index = 0; index < entries.length; index++) {
    const { address } = entries[index];
    const overlaps =
      address.base === target.base ? address.offset === target.offset : !toRegister && !isRegister(address);
    if (!overlaps) entries[kept++] = entries[index];
  }
  while (entries.length > kept) entries.pop();
}
