import { KBD, MAX_CONSTANT, SP, toWord } from '@n2t/hack';
import { Field } from '../predecode';
import { type Span, Zone } from '../zones';
import { KnownMemory } from './known-memory';
import { IN_FRAME, isInFrame, type LoopNotes, nameOf } from './loop-notes';
import type { Access, Exit, Guard, Step, Store } from './region';
import type { Terrain } from './terrain';
import { constant, given, SymbolicAlu, unknown, type Unknown, type Value, valueOf } from './value';

/** Offsets further apart than this are unlikely to be in one object. */
const WIDEST_GUARD = 128;
const ALL_ZONES = 2 * Zone.Keyboard - 1;

/** The innermost loop that a path is in. */
export interface OpenLoop {
  readonly notes: LoopNotes;
  /** A guard that is passed once, before the loop, if the pointer is the same on every trip. */
  hoistGuard(pointer: Value, span: Span): Guard | undefined;
}

/** The machine's state, in values, at one point of a region while it is being built, and the steps that led there. */
export class Path {
  steps: Step[] = [];
  readonly alu = new SymbolicAlu((result) => this.steps.push({ kind: 'define', result }));
  cycles = 0;
  memory = new KnownMemory();
  /** Those that every way here has passed. */
  guards: readonly Guard[] = [];
  /** The guard on the region's first SP, which covers every word of the stack that is at a known distance from it. */
  frame: Guard | undefined;
  loop: OpenLoop | undefined;
  /** On one way of a choice, a store has its effect only if that is the way taken. */
  condition: { readonly mask: Unknown; readonly holds: boolean } | undefined;
  exitCount = 0;

  constructor(
    private readonly terrain: Terrain,
    public pc: number,
    public a: Value,
    public d: Value,
  ) {}

  fork(): Path {
    const path = new Path(this.terrain, this.pc, this.a, this.d);
    path.cycles = this.cycles;
    path.memory = new KnownMemory(this.memory.facts.slice());
    path.guards = this.guards;
    path.frame = this.frame;
    path.loop = this.loop;
    return path;
  }

  exit(pc: Value = constant(this.pc)): Exit {
    this.memory.publish();
    this.exitCount++;
    return { pc, a: this.a, d: this.d, cycles: this.cycles };
  }

  /** Runs the instruction at PC but for its jump. `beforeEffects` can still leave it to the interpreter. */
  execute(beforeEffects?: (out: Value) => void): void {
    const { code } = this.terrain;
    const word = code[this.pc];
    if (word >= 0) {
      this.a = constant(word);
    } else {
      const access =
        word & (Field.ReadM | Field.WriteM) ? this.access((word & Field.WriteM) !== 0) : undefined;
      const out = this.alu.compute(word, this.d, access && word & Field.ReadM ? this.read(access) : this.a);
      beforeEffects?.(out);
      if (access && word & Field.WriteM) {
        if (code[this.pc - 1] === SP) this.limitStack(out);
        this.write(access, out);
      }
      if (word & Field.WriteD) this.d = out;
      if (word & Field.WriteA) this.a = out;
    }
    this.pc++;
    this.cycles++;
  }

  nameOf(access: Access): number | undefined {
    return nameOf(access, this.frame?.pointer.base);
  }

  accessTo(name: number): Access {
    const { frame } = this;
    return frame && isInFrame(name)
      ? cover(frame, valueOf(frame.pointer.base, name - IN_FRAME), 0)
      : { address: constant(name), guard: undefined, zones: this.terrain.state.zones.of(name) };
  }

  load(access: Access): Value {
    const known = this.memory.factAt(access.address);
    if (known) return known.value;
    const result = unknown('load', true);
    this.steps.push({ kind: 'load', access, result });
    const value = valueOf(result);
    this.memory.recordLoad(access, value);
    return value;
  }

  /** Starts a guard that as yet covers nothing. */
  guard(pointer: Value, span: Span): Guard {
    const { first: least, last: most } = span;
    const guard: Guard = {
      kind: 'guard',
      pointer,
      span,
      least,
      most,
      isNeeded: false,
      exit: this.exit(),
      local: -1,
    };
    this.steps.push(guard);
    return guard;
  }

  /** One that later accesses near the pointer will use too. */
  sharedGuard(pointer: Value, span: Span): Guard {
    const isNear = ({ pointer: { base, offset }, span: { zones } }: Guard): boolean =>
      base === pointer.base && zones === span.zones && Math.abs(offset - pointer.offset) <= WIDEST_GUARD;
    const known = this.guards.findLast(isNear);
    if (known) return known;
    const guard = this.loop?.hoistGuard(pointer, span) ?? this.guard(pointer, span);
    this.guards = [...this.guards, guard];
    return guard;
  }

  private read(access: Access): Value {
    const { condition } = this;
    this.loop?.notes.noteRead(this.nameOf(access), access.zones);
    const value = this.load(access);
    return condition ? given(condition.mask, condition.holds, value) : value;
  }

  private write(access: Access, out: Value): void {
    const store: Store = { kind: 'store', access, value: this.conditional(access, out), dead: false };
    this.loop?.notes.noteWrite(this.nameOf(access), access.zones);
    this.steps.push(store);
    this.memory.recordStore(store);
  }

  private conditional(access: Access, out: Value): Value {
    if (!this.condition) return out;
    const { mask, holds } = this.condition;
    this.loop?.notes.noteRead(this.nameOf(access), access.zones);
    const old = given(mask, !holds, this.load(access));
    return holds ? this.alu.select(mask, out, old) : this.alu.select(mask, old, out);
  }

  /** Makes sure of the address in A. The keyboard, the words below a floor and watched words are the interpreter's to write. */
  private access(writes: boolean): Access {
    const { a, pc } = this;
    const { state, profile, watchedZones } = this.terrain;
    const floor = writes ? state.floors[pc] : 0;
    if (!a.base && a.offset >= floor && a.offset < KBD) {
      if (writes && state.watchable.has(a.offset)) this.steps.push({ kind: 'checkWatch', exit: this.exit() });
      return { address: a, guard: undefined, zones: state.zones.of(a.offset) };
    }
    if (!writes && (!a.base || profile.zones[pc] & Zone.Keyboard)) {
      this.steps.push({ kind: 'checkRead', exit: this.exit() });
      return { address: a, guard: undefined, zones: ALL_ZONES };
    }
    const access = cover(this.guardFor(state.zones.spanOf(profile.zones[pc]), floor), a, floor);
    if (writes && watchedZones & access.zones) this.steps.push({ kind: 'checkWatch', exit: this.exit() });
    return access;
  }

  private guardFor(span: Span, floor: number): Guard {
    const { a, frame } = this;
    if (this.terrain.careful[this.pc] || floor > span.first || !a.base) return this.guard(a, span);
    if (a.base === frame?.pointer.base && span.zones === frame.span.zones) return frame;
    return this.sharedGuard(a, span);
  }

  /** Makes sure that a new SP is at most the stack's end: for nothing, where the frame's guard can do it. */
  private limitStack(value: Value): void {
    const { frame } = this;
    const { stackEnd } = this.terrain.state;
    if (stackEnd >= MAX_CONSTANT) return;
    if (frame && value.base === frame.pointer.base) {
      frame.most = Math.min(frame.most, stackEnd - value.offset);
      frame.isNeeded = true;
    } else if (value.base || value.offset > stackEnd) {
      this.steps.push({ kind: 'checkRange', value, most: stackEnd, exit: this.exit() });
    }
  }
}

/** Narrows a guard so that an address on its base is within its span too, and not below `floor`. */
function cover(guard: Guard, address: Value, floor: number): Access {
  const { pointer, span } = guard;
  const distance = toWord(address.offset - pointer.offset);
  guard.least = Math.max(guard.least, Math.max(span.first, floor) - distance);
  guard.most = Math.min(guard.most, span.last - distance);
  guard.isNeeded = true;
  return { address, guard, zones: span.zones };
}
