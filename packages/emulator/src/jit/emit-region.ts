import { I32, Wasm, Writer } from '@n2t/wasm';
import { Layout } from '../state';
import { PLAIN_RAM } from './known-memory';
import { markUsed } from './liveness';
import { LEAVE, Parameter } from './module';
import type { Ending, Exit, Guard, Load, Region, Step, Store, Tree } from './region';
import { isSigned, type Operation, type Unknown, type Value, valueOf } from './value';

/** After a failed guard, PC comes back with the region's slot above it. */
export const FAILED_SLOT_SHIFT = 16;

const OPERATIONS: Record<Operation, Wasm> = { add: Wasm.Add, sub: Wasm.Sub, and: Wasm.And, or: Wasm.Or };
/** The comparison with zero for each conditional jump, JGT to JLE. */
const CONDITIONS = [Wasm.GtS, Wasm.Eq, Wasm.GeS, Wasm.LtS, Wasm.Ne, Wasm.LeS];
const ALL_JUMP_BITS = 7;

/** The body of a region's WebAssembly function. */
export function emitRegion(region: Region, slot: number): Uint8Array {
  return new RegionEmitter(region, slot).emit();
}

function leastBase({ lowest, floor }: Guard): number {
  return Math.max(PLAIN_RAM.first - lowest, floor);
}

class RegionEmitter {
  private readonly out = new Writer();
  private nextLocal: number = Parameter.Count;
  private localCount = 0;
  /** How many blocks are open inside the function's loop. */
  private depth = 0;

  constructor(
    private readonly region: Region,
    private readonly slot: number,
  ) {}

  emit(): Uint8Array {
    const { out, region } = this;
    markUsed(region.tree);
    region.a.local = Parameter.A;
    region.d.local = Parameter.D;

    // One test of the budget covers every path.
    out.open(Wasm.Block).open(Wasm.Loop);
    out.with(Wasm.Get, Parameter.Budget).const(region.longestPath).op(Wasm.LtS).with(Wasm.BrIf, 1);
    this.tree(region.tree);
    out.op(Wasm.End).op(Wasm.End);
    out
      .with(Wasm.Get, Parameter.A)
      .with(Wasm.Get, Parameter.D)
      .with(Wasm.Get, Parameter.Budget)
      .const(region.head);
    out.with(Wasm.ReturnCall, LEAVE).op(Wasm.End);
    return new Writer().unsigned(1).unsigned(this.localCount).op(I32).raw(out.bytes).bytes;
  }

  private tree({ steps, ending }: Tree): void {
    const firstLocal = this.nextLocal;
    for (const step of steps) this.step(step);
    this.ending(ending);
    this.nextLocal = firstLocal;
  }

  private step(step: Step): void {
    const { out } = this;
    switch (step.kind) {
      case 'define': {
        const { kind, left, right, used } = step.result;
        if (!used || !left || !right) return;
        this.value(left);
        this.value(right);
        out.op(OPERATIONS[kind as Operation]);
        return this.keep(step.result);
      }
      case 'load':
        if (!step.result.used) return;
        out.memory(Wasm.Load16S, this.address(step));
        return this.keep(step.result);
      case 'store': {
        if (step.dead) return;
        const offset = this.address(step);
        this.value(step.value);
        out.memory(Wasm.Store16, offset);
        return;
      }
      case 'guard':
        return this.guard(step);
      case 'check':
        this.signedValue(step.address);
        out.const(0).memory(Wasm.Load, Layout.highestAddress).op(Wasm.GtU);
        return this.leaveIf(step.exit, 0);
      case 'checkWatch':
        this.signedValue(step.exit.a);
        out.memory(Wasm.Load8U, Layout.watched);
        return this.leaveIf(step.exit, 0);
      case 'checkRange': {
        const { value, least = 0, most, exit } = step;
        this.signedValue(value);
        if (least !== 0) out.const(least).op(Wasm.Sub);
        out.const(most - least).op(Wasm.GtU);
        return this.leaveIf(exit, 0);
      }
    }
  }

  /** One unsigned comparison tests both ends. Its operand, doubled, is then the base of every access. */
  private guard(guard: Guard): void {
    const { out } = this;
    guard.local = this.allocate();
    this.signedValue(valueOf(guard.base));
    out.const(leastBase(guard)).op(Wasm.Sub).with(Wasm.Tee, guard.local);
    const span = Math.min(PLAIN_RAM.last - guard.highest, guard.ceiling) - leastBase(guard);
    out.const(span).op(Wasm.GtU);
    // No base is within bounds that cross.
    if (span < 0) out.const(1).op(Wasm.Or);
    this.leaveIf(guard.exit, this.slot);
    out.with(Wasm.Get, guard.local).const(1).op(Wasm.Shl).with(Wasm.Set, guard.local);
  }

  /** Pushes the variable part of an address, and gives the constant part, in bytes. */
  private address({ address, guard }: Load | Store): number {
    const { out } = this;
    if (guard) {
      out.with(Wasm.Get, guard.local);
      return 2 * (address.offset + leastBase(guard));
    }
    if (!address.base) {
      out.const(0);
      return 2 * (address.offset & 0xffff);
    }
    this.signedValue(address);
    out.const(1).op(Wasm.Shl);
    return 0;
  }

  private ending(ending: Ending): void {
    switch (ending.kind) {
      case 'goto':
        return this.goto(ending.exit);
      case 'leave':
        return this.leave(ending.exit, 0);
      case 'branch':
        this.signedValue(ending.value);
        this.out
          .const(0)
          .op(CONDITIONS[(ending.jump ^ ALL_JUMP_BITS) - 1])
          .open(Wasm.If);
        this.depth++;
        this.tree(ending.unlikely);
        this.depth--;
        this.out.op(Wasm.End);
        return this.tree(ending.likely);
    }
  }

  private goto(exit: Exit): void {
    const { out } = this;
    const { pc } = exit;
    this.registers(exit);
    if (!pc.base && pc.offset === this.region.head) {
      out.with(Wasm.Set, Parameter.Budget).with(Wasm.Set, Parameter.D).with(Wasm.Set, Parameter.A);
      out.with(Wasm.Br, this.depth);
      return;
    }
    this.romAddress(pc);
    this.romAddress(pc);
    out.const(1).op(Wasm.Shl).memory(Wasm.Load16U, Layout.slots).with(Wasm.ReturnCallIndirect, 0).unsigned(0);
  }

  private leaveIf(exit: Exit, failedSlot: number): void {
    this.out.open(Wasm.If);
    this.leave(exit, failedSlot);
    this.out.op(Wasm.End);
  }

  private leave(exit: Exit, failedSlot: number): void {
    this.registers(exit);
    this.out
      .const((exit.pc.offset & 0xffff) | (failedSlot << FAILED_SLOT_SHIFT))
      .with(Wasm.ReturnCall, LEAVE);
  }

  private registers({ a, d, cycles }: Exit): void {
    this.value(a);
    this.value(d);
    this.out.with(Wasm.Get, Parameter.Budget).const(cycles).op(Wasm.Sub);
  }

  /** One past a full ROM is 32768, which as a word would be negative. */
  private romAddress(pc: Value): void {
    if (pc.base) this.signedValue(pc);
    else this.out.const(pc.offset & 0xffff);
  }

  private value({ base, offset }: Value): void {
    if (!base) this.out.const(offset);
    else if (offset === 0) this.out.with(Wasm.Get, base.local);
    else this.out.with(Wasm.Get, base.local).const(offset).op(Wasm.Add);
  }

  private signedValue(value: Value): void {
    this.value(value);
    if (!isSigned(value)) this.out.op(Wasm.Extend16S);
  }

  private keep(result: Unknown): void {
    result.local = this.allocate();
    this.out.with(Wasm.Set, result.local);
  }

  private allocate(): number {
    this.localCount = Math.max(this.localCount, this.nextLocal + 1 - Parameter.Count);
    return this.nextLocal++;
  }
}
