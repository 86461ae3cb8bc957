import { Zone } from '../zones';
import type { Access } from './region';
import type { Unknown } from './value';

/** A word of the frame is named by this plus its offset from the region's first SP. */
export const IN_FRAME = 0x20000;

/**
 * A name for a word that is the same in every pass over a region: its address, or its place in the frame. A word
 * behind any other pointer has none.
 */
export function nameOf(
  { address: { base, offset } }: Access,
  frame: Unknown | undefined,
): number | undefined {
  return !base ? offset : base === frame ? IN_FRAME + offset : undefined;
}

/** What the passes so far have seen a loop do to RAM. */
export class LoopNotes {
  /** The variables that it reads, outside its inner loops. They are kept in locals from one trip to the next. */
  readonly read = new Set<number>();
  /** The pointers into the stack that a trip does not leave as it found them. */
  readonly moved = new Set<number>();
  private readonly written = new Set<number>();
  /** The zones that it writes at fixed addresses, in the frame, and through other pointers. */
  private fixedZones = 0;
  private frameZones = 0;
  private pointerZones = 0;

  constructor(private readonly outer: LoopNotes | undefined) {}

  noteRead(name: number | undefined, zones: number): void {
    if (name !== undefined && zones < Zone.Heap) this.read.add(name);
  }

  noteWrite(name: number | undefined, zones: number): void {
    if (name === undefined) this.pointerZones |= zones;
    else if (isInFrame(name)) this.frameZones |= zones;
    else this.fixedZones |= zones;
    if (name !== undefined) this.written.add(name);
    this.outer?.noteWrite(name, zones);
  }

  mayChange(name: number | undefined, zones: number): boolean {
    const { fixedZones, frameZones, pointerZones } = this;
    if (name === undefined) return ((fixedZones | frameZones | pointerZones) & zones) !== 0;
    return (
      this.written.has(name) || ((pointerZones | (isInFrame(name) ? fixedZones : frameZones)) & zones) !== 0
    );
  }
}

export function isInFrame(name: number): boolean {
  return name >= IN_FRAME / 2;
}
