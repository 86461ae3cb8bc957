// Each word of RAM has a tag, which goes wherever its value goes. A tag above `MIXED` is the number of the block that
// the value points into. A negative tag says which bits of the value are unknown, and where they were read.
import { Op } from '@n2t/vm';

export enum Tag {
  /** A word of a block that nothing has written since it was allocated. */
  NeverWritten = -1,
  /** A word to which the allocator has written 0. */
  Cleared = -2,
  /** A number, or an address that the program made up. */
  Plain = 0,
  /** Made of several pointers, as `a + (b - a)` is, so that there is no telling which block it is meant for. */
  Mixed = 1,
  FirstBlock = 2,
}

export const ALL_BITS = 0xffff;
/** Sources are numbered from 1, in the bits that a tag has left. */
export const MOST_SOURCES = 0x7fff;

export function unknownTag(source: number, bits: number): number {
  return bits === 0 ? Tag.Plain : ~((source << 16) | bits);
}

export function sourceOf(tag: number): number {
  return ~tag >>> 16;
}

export function unknownBitsOf(tag: number): number {
  return tag < 0 ? ~tag & ALL_BITS : 0;
}

/** Whether the known bits alone say if the value is zero. */
export function isDecided(value: number, tag: number): boolean {
  return tag >= 0 || (value & ALL_BITS & ~unknownBitsOf(tag)) !== 0;
}

/** The tag of `x + y`, where both are known. */
export function tagOfSum(xTag: number, yTag: number): number {
  return xTag === Tag.Plain || yTag === Tag.Plain ? xTag | yTag : Tag.Mixed;
}

export function tagOfUnary(op: Op, tag: number): number {
  if (tag >= 0) return tag === Tag.Plain ? tag : Tag.Mixed;
  return op === Op.Not ? tag : unknownTag(sourceOf(tag), withCarries(unknownBitsOf(tag)));
}

export function tagOfBinary(op: Op, x: number, xTag: number, y: number, yTag: number): number {
  if (xTag < 0 || yTag < 0) {
    const bits = unknownBitsOfResult(op, x, unknownBitsOf(xTag), y, unknownBitsOf(yTag));
    return unknownTag(sourceOf(xTag < 0 ? xTag : yTag), bits);
  }
  switch (op) {
    case Op.Add:
      return tagOfSum(xTag, yTag);
    case Op.Sub:
      return yTag === Tag.Plain ? xTag : xTag === yTag && xTag !== Tag.Mixed ? Tag.Plain : Tag.Mixed;
    case Op.And:
    case Op.Or: {
      // A mask that leaves a pointer as it is chooses it, as in `(a & test) | (b & ~test)`.
      const result = op === Op.And ? x & y : x | y;
      return result === x && xTag !== Tag.Plain ? xTag : result === y ? yTag : Tag.Plain;
    }
    default:
      return Tag.Plain;
  }
}

/** Jack has no short circuit, so `false & anything` must be known; and a word can be filled a bit at a time. */
function unknownBitsOfResult(op: Op, x: number, xBits: number, y: number, yBits: number): number {
  const either = xBits | yBits;
  switch (op) {
    case Op.Add:
    case Op.Sub:
      return withCarries(either);
    case Op.And:
      return either & (x | xBits) & (y | yBits);
    case Op.Or:
      return either & (~x | xBits) & (~y | yBits);
    case Op.Eq:
      return (x ^ y) & ALL_BITS & ~either ? 0 : ALL_BITS;
    default:
      return ALL_BITS;
  }
}

function withCarries(bits: number): number {
  return (bits | -bits) & ALL_BITS;
}
