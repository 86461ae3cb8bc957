import { Zone } from '../zones';
import type { Access, Store } from './region';
import { same, type Value } from './value';

const MOST_FACTS = 48;

/** What a word of RAM holds. */
export interface Fact {
  readonly access: Access;
  readonly value: Value;
}

interface UnseenStore {
  readonly access: Access;
  readonly store: Store;
  /** What the word held before, if known. */
  readonly before: Value | undefined;
}

/** What is known of RAM at one point of a region. */
export class KnownMemory {
  /** Stores that no load or exit has depended on yet. */
  private unseen: UnseenStore[] = [];

  /** @param facts the oldest first. */
  constructor(readonly facts: Fact[] = []) {}

  factAt(address: Value): Fact | undefined {
    const { facts } = this;
    for (let index = facts.length - 1; index >= 0; index--)
      if (same(facts[index].access.address, address)) return facts[index];
    return undefined;
  }

  recordLoad(access: Access, value: Value): void {
    dropOverlapping(this.unseen, access);
    this.learn({ access, value });
  }

  /** Marks this store, or an earlier one that it overwrites, as dead where it can. */
  recordStore(store: Store): void {
    const { access, value } = store;
    let before = this.factAt(access.address)?.value;
    if (before && same(before, value)) {
      store.dead = true;
      return;
    }
    const index = this.unseen.findIndex((earlier) => same(earlier.access.address, access.address));
    if (index >= 0) {
      const [overwritten] = this.unseen.splice(index, 1);
      overwritten.store.dead = true;
      // A push and then a pop leave SP as it was. Only for a register can no other store have come between.
      before = isRegister(access) ? overwritten.before : undefined;
      store.dead = before !== undefined && same(before, value);
    }
    if (access.guard && access.zones & Zone.Registers) this.publish();
    else if (!store.dead) this.unseen.push({ access, store, before });
    dropOverlapping(this.facts, access);
    this.learn({ access, value });
  }

  /** From here on, code outside this path may see every store so far. */
  publish(): void {
    if (this.unseen.length > 0) this.unseen = [];
  }

  /** The pointers in the registers are the last to be forgotten. */
  learn(fact: Fact): void {
    const { facts } = this;
    if (facts.length >= MOST_FACTS) {
      const oldest = facts.findIndex(({ access }) => !isRegister(access));
      facts.splice(oldest, 1);
    }
    facts.push(fact);
  }
}

function isRegister({ address, zones }: Access): boolean {
  return !address.base && zones === Zone.Registers;
}

/** In place: this runs for every access, and mostly before V8 has optimised it. */
function dropOverlapping(entries: { readonly access: Access }[], { address, zones }: Access): void {
  let kept = 0;
  for (let index = 0; index < entries.length; index++) {
    const other = entries[index].access;
    const overlaps =
      other.address.base === address.base ? other.address.offset === address.offset : other.zones & zones;
    if (!overlaps) entries[kept++] = entries[index];
  }
  while (entries.length > kept) entries.pop();
}
