import { ARG, LCL, ROM_SIZE, SP } from '@n2t/hack';
import * as w from '@n2t/wasm';
import { Layout } from './layout';
import type { Zones } from './zones';

const LARGEST_FRAME = 255;
/** In words. */
const LARGEST_JUMP_TABLE = 64;

/** Each is a 32-bit number for every ROM address. */
enum Column {
  Taken,
  NotTaken,
  Zones,
  Arrivals,
  /** The distances from SP to LCL and to ARG at the last arrival, and how often they have changed. */
  Shape,
  ShapeChanges,
  /** How far below the end of the ROM a computed jump's lowest target is, and its highest target. */
  Deepest,
  Highest,
}

const startOf = (column: Column): number => Layout.profile + 4 * (ROM_SIZE + 1) * column;

/** How far below SP the book's other two pointers into the stack are. */
export interface FrameShape {
  readonly locals: number;
  readonly arguments: number;
}

/** What the fast interpreter has seen, from which the JIT chooses what to compile and what to expect. */
export class Profile {
  /** By the address of a conditional jump. */
  readonly taken: Uint32Array;
  readonly notTaken: Uint32Array;
  /** By the address of an instruction, the zones in which it has used M through a pointer. */
  readonly zones: Uint32Array;
  private readonly arrivals: Uint32Array;
  private readonly shapes: Uint32Array;
  private readonly shapeChanges: Uint32Array;
  private readonly deepest: Uint32Array;
  private readonly highest: Uint32Array;
  /** The arrivals at each address that compiling has already answered. */
  private readonly answered = new Uint32Array(ROM_SIZE + 1);

  constructor(buffer: ArrayBuffer) {
    const view = (column: Column): Uint32Array => new Uint32Array(buffer, startOf(column), ROM_SIZE + 1);
    this.taken = view(Column.Taken);
    this.notTaken = view(Column.NotTaken);
    this.zones = view(Column.Zones);
    this.arrivals = view(Column.Arrivals);
    this.shapes = view(Column.Shape);
    this.shapeChanges = view(Column.ShapeChanges);
    this.deepest = view(Column.Deepest);
    this.highest = view(Column.Highest);
  }

  /** Counts arrivals that the interpreter did not see, or that cost more than others. */
  addHeat(address: number, arrivals: number): void {
    this.arrivals[address] += arrivals;
  }

  isJumpTarget(address: number): boolean {
    return this.arrivals[address] > 0;
  }

  /** If a computed jump keeps to a short table, the entries that have been reached, the commonest first. */
  tableOf(jump: number): number[] {
    const { arrivals } = this;
    const [first, last] = [ROM_SIZE - this.deepest[jump], this.highest[jump]];
    const length = last - first < LARGEST_JUMP_TABLE ? last - first + 1 : 0;
    return Array.from({ length }, (_, index) => first + index)
      .filter((address) => arrivals[address] > 0)
      .sort((a, b) => arrivals[b] - arrivals[a]);
  }

  /** If it has been the same at every arrival, and looks like one of the book's frames. */
  frameShapeAt(address: number): FrameShape | undefined {
    const [locals, args] = [this.shapes[address] >>> 16, this.shapes[address] & 0xffff];
    const isFrame = this.shapeChanges[address] === 1 && locals < args && args <= LARGEST_FRAME;
    return isFrame ? { locals, arguments: args } : undefined;
  }

  /** The addresses below `end` that have been arrived at `least` times since they last cooled, the hottest first. */
  hotAddresses(least: number, end: number): number[] {
    const { arrivals, answered } = this;
    const hot: number[] = [];
    for (let address = 0; address < end; address++)
      if (arrivals[address] - answered[address] >= least) hot.push(address);
    return hot.sort((a, b) => this.heatOf(b) - this.heatOf(a));
  }

  heatOf(address: number): number {
    return this.arrivals[address] - this.answered[address];
  }

  cool(address: number): void {
    this.answered[address] = this.arrivals[address];
  }
}

// The code that keeps the profile. `place` is four times a ROM address.

const cell = (column: Column, place: w.Code): w.Code => w.load32(place, startOf(column));
const increase = (column: Column, place: w.Code, amount: w.Code): w.Code =>
  w.store32(place, w.add(cell(column, place), amount), startOf(column));

export function countWay(place: w.Code, isTaken: boolean): w.Code {
  return increase(isTaken ? Column.Taken : Column.NotTaken, place, 1);
}

export function noteZone(place: w.Code, address: w.Code, { starts }: Zones): w.Code {
  const bit = starts.slice(1).reduce<w.Code>((sum, start) => w.add(sum, w.atLeast(address, start)), 0);
  return w.store32(place, w.or(cell(Column.Zones, place), w.shiftLeft(1, bit)), startOf(Column.Zones));
}

export function noteTarget(place: w.Code, target: w.Code): w.Code {
  const raise = (column: Column, value: w.Code): w.Code =>
    w.when(w.greater(value, cell(column, place)), w.store32(place, value, startOf(column)));
  return [raise(Column.Deepest, w.sub(ROM_SIZE, target)), raise(Column.Highest, target)];
}

export function countEntry(address: number): w.Code {
  return increase(Column.Arrivals, 4 * address, 1);
}

export function countArrival(place: w.Code): w.Code {
  const distanceTo = (pointer: number): w.Code => w.sub(w.load16(2 * SP), w.load16(2 * pointer));
  const shape = w.or(w.shiftLeft(distanceTo(LCL), 16), distanceTo(ARG));
  return [
    increase(Column.Arrivals, place, 1),
    w.when(
      w.unequal(cell(Column.Shape, place), shape),
      increase(Column.ShapeChanges, place, 1),
      w.store32(place, shape, startOf(Column.Shape)),
    ),
  ];
}
