import { toWord } from '@n2t/hack';
import { I32, Wasm, write, Writer } from '@n2t/wasm';
import { listJump } from '../journal';
import { Layout } from '../layout';
import { countEntry } from '../profile';
import { ValueEmitter } from './emit-values';
import { countUses } from './liveness';
import { LEAVE, Parameter } from './module';
import {
  type Access,
  type Edge,
  type Ending,
  type Exit,
  type Guard,
  type Node,
  type Part,
  type Region,
  type Step,
  Surprise,
  type Tree,
} from './region';
import { type Value, valueOf } from './value';

/** After a surprise, PC comes back with its kind and the region's slot above it. */
export const Shift = { surprise: 16, slot: 18 } as const;

/** With a smaller offset, a sum that is a legal address cannot have overflowed. */
const SMALL_OFFSET = 0x2000;

/** The body of a region's WebAssembly function. */
export function emitRegion(region: Region, slot: number, countsEntries: boolean): Uint8Array {
  return new RegionEmitter(region, slot).emit(countsEntries);
}

class RegionEmitter {
  private readonly out = new Writer();
  private readonly values = new ValueEmitter(this.out);
  /** What each open block or loop leads to, the innermost last. */
  private readonly labels: (Node | undefined)[] = [];

  constructor(
    private readonly region: Region,
    private readonly slot: number,
  ) {}

  emit(countsEntries: boolean): Uint8Array {
    const { out, region } = this;
    countUses(region.parts);
    region.a.local = Parameter.A;
    region.d.local = Parameter.D;

    if (countsEntries) write(countEntry(region.head), out);
    // One test of the budget covers every way to the next.
    out.with(Wasm.Get, Parameter.Budget).const(region.longestPath).op(Wasm.LtS);
    this.leaveIf({
      pc: valueOf(undefined, region.head),
      a: valueOf(region.a),
      d: valueOf(region.d),
      cycles: 0,
    });
    this.parts(region.parts);
    out.op(Wasm.End);
    return new Writer().unsigned(1).unsigned(this.values.localCount).op(I32).raw(out.bytes).bytes;
  }

  /** A part that is jumped to follows the end of a block that is open from the start. */
  private parts(parts: readonly Part[]): void {
    const isJumpedTo = parts.map(
      ({ node }, index) => index > 0 && (node.edgeCount > 1 || !runsInto(parts[index - 1], node)),
    );
    for (let index = parts.length - 1; index > 0; index--)
      if (isJumpedTo[index]) this.open(Wasm.Block, parts[index].node);
    parts.forEach((part, index) => {
      if (isJumpedTo[index]) this.close();
      if (part.kind === 'block') return this.tree(part.tree, parts.at(index + 1)?.node);
      const top = part.body[0].node;
      this.tree(part.start, top);
      this.open(Wasm.Loop, top);
      this.parts(part.body);
      this.close();
    });
  }

  private open(kind: Wasm.Block | Wasm.Loop | Wasm.If, node?: Node): void {
    this.out.open(kind);
    this.labels.push(node);
  }

  private close(): void {
    this.out.op(Wasm.End);
    this.labels.pop();
  }

  /** @param following is the node whose code comes next. */
  private tree({ steps, ending }: Tree, following?: Node): void {
    for (const step of steps) this.step(step);
    this.ending(ending, following);
  }

  private step(step: Step): void {
    const { out, values } = this;
    switch (step.kind) {
      case 'define':
        return values.define(step.result);
      case 'load':
        if (step.result.uses === 0) return;
        out.memory(Wasm.Load16S, this.address(step.access));
        return values.keep(step.result);
      case 'store': {
        if (step.dead) return;
        const offset = this.address(step.access);
        values.push(step.value);
        return void out.memory(Wasm.Store16, offset);
      }
      case 'refund':
        values.push(step.cycles);
        return void out.with(Wasm.Get, Parameter.Budget).op(Wasm.Add).with(Wasm.Set, Parameter.Budget);
      case 'guard':
        return this.guard(step);
      case 'checkRead':
        values.pushSigned(step.exit.a);
        out.const(0).memory(Wasm.Load, Layout.highestAddress).op(Wasm.GtU);
        return this.leaveIf(step.exit);
      case 'checkWatch':
        values.pushSigned(step.exit.a);
        out.memory(Wasm.Load8U, Layout.watched);
        return this.leaveIf(step.exit);
      case 'checkRange':
        values.pushSigned(step.value);
        out.const(step.most).op(Wasm.GtU);
        return this.leaveIf(step.exit);
      case 'listJump': {
        const { from, exit } = step;
        const budget = (): void => this.budgetAt(exit);
        write(
          listJump(from, () => this.romAddress(exit.pc), budget, values.newLocal()),
          out,
        );
        return this.leaveIf(exit);
      }
      case 'leaveIf':
        values.pushTest(step.test);
        return this.leaveIf(step.exit, step.surprise);
    }
  }

  /** One unsigned comparison tests both ends. Its operand, which is in bytes, is then the base of every access. */
  private guard(guard: Guard): void {
    const { out, values } = this;
    const { pointer, least, most } = guard;
    if (!guard.isNeeded) return;
    guard.local = values.newLocal();
    values.push({ base: pointer.base, offset: pointer.offset - least });
    if (!pointer.base?.signed || Math.abs(pointer.offset) >= SMALL_OFFSET) out.const(0xffff).op(Wasm.And);
    out.const(1).op(Wasm.Shl).with(Wasm.Tee, guard.local);
    out.const(2 * (most - least)).op(Wasm.GtU);
    // Nothing is within bounds that cross.
    if (most < least) out.const(1).op(Wasm.Or);
    this.leaveIf(guard.exit, Surprise.Address);
  }

  /** Pushes the variable part of an address, and gives the constant part, in bytes. */
  private address({ address, guard }: Access): number {
    const { out } = this;
    if (guard) {
      out.with(Wasm.Get, guard.local);
      return 2 * (guard.least + toWord(address.offset - guard.pointer.offset));
    }
    if (!address.base) {
      out.const(0);
      return 2 * (address.offset & 0xffff);
    }
    this.values.pushSigned(address);
    out.const(1).op(Wasm.Shl);
    return 0;
  }

  private ending(ending: Ending, following: Node | undefined): void {
    switch (ending.kind) {
      case 'edge':
        return this.edge(ending, following);
      case 'goto':
        return this.goto(ending.exit);
      case 'leave':
        return this.leave(ending.exit, ending.surprise);
      case 'branch':
        this.values.pushTest(ending.test);
        this.open(Wasm.If);
        this.tree(ending.unlikely);
        this.close();
        return this.tree(ending.likely, following);
    }
  }

  private edge({ to, cycles, moves, exit }: Edge, following: Node | undefined): void {
    const { out, values, labels } = this;
    if (cycles !== to.cycles)
      out
        .with(Wasm.Get, Parameter.Budget)
        .const(to.cycles - cycles)
        .op(Wasm.Add)
        .with(Wasm.Set, Parameter.Budget);
    if (exit) {
      out.with(Wasm.Get, Parameter.Budget).const(this.region.longestPath).op(Wasm.LtS);
      this.leaveIf({ ...exit, cycles: to.cycles });
    }
    // One move may overwrite the source of another, so all are read first.
    const needed = moves.filter((move) => move.to.uses > 0);
    for (const { value } of needed) values.push(value);
    for (const move of needed.reverse()) values.keep(move.to);
    if (to !== following) out.with(Wasm.Br, labels.length - 1 - labels.lastIndexOf(to));
  }

  private goto(exit: Exit): void {
    this.registers(exit);
    this.romAddress(exit.pc);
    this.romAddress(exit.pc);
    this.out
      .const(1)
      .op(Wasm.Shl)
      .memory(Wasm.Load16U, Layout.slots)
      .with(Wasm.ReturnCallIndirect, 0)
      .unsigned(0);
  }

  private leaveIf(exit: Exit, surprise = Surprise.None): void {
    this.open(Wasm.If);
    this.leave(exit, surprise);
    this.close();
  }

  private leave(exit: Exit, surprise: Surprise): void {
    const blame = surprise === Surprise.None ? 0 : (this.slot << Shift.slot) | (surprise << Shift.surprise);
    this.registers(exit);
    this.romAddress(exit.pc);
    if (blame !== 0) this.out.const(blame).op(Wasm.Or);
    this.out.with(Wasm.ReturnCall, LEAVE);
  }

  private registers(exit: Exit): void {
    this.values.push(exit.a);
    this.values.push(exit.d);
    this.budgetAt(exit);
  }

  private budgetAt({ cycles }: Exit): void {
    this.out.with(Wasm.Get, Parameter.Budget).const(cycles).op(Wasm.Sub);
  }

  /** One past a full ROM is 32768, which as a word would be negative. */
  private romAddress(pc: Value): void {
    if (pc.base) this.values.pushSigned(pc);
    else this.out.const(pc.offset & 0xffff);
  }
}

/** Whether the last thing in a part's code is an edge to that node. */
function runsInto(part: Part, node: Node): boolean {
  if (part.kind === 'loop') return false;
  let { ending } = part.tree;
  while (ending.kind === 'branch') ending = ending.likely.ending;
  return ending.kind === 'edge' && ending.to === node;
}
