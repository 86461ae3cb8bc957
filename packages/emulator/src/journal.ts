import { LCL, ROM_SIZE } from '@n2t/hack';
import * as w from '@n2t/wasm';
import { Layout } from './layout';

/** Is told of a jump after `cycles` in all, with LCL as it was then. The machine may have gone on since. */
export type JumpListener = (from: number, to: number, cycles: number, lcl: number) => void;

/** An entry is four 32-bit numbers. */
enum Cell {
  From,
  To,
  Budget,
  Lcl,
  Count,
}

const ENTRY_SIZE = 4 * Cell.Count;

/** Reports chosen jumps. WebAssembly only lists them, since a call to JavaScript for each would be slow. */
export class Journal {
  /** By address, 1 for a jump that is reported when it is taken. */
  readonly follows = new Uint8Array(ROM_SIZE);
  private readonly entries: Int32Array;
  private readonly size: Int32Array;

  constructor(
    jumps: Iterable<number>,
    readonly listener: JumpListener,
    buffer: ArrayBuffer,
  ) {
    for (const address of jumps) this.follows[address] = 1;
    this.entries = new Int32Array(buffer, Layout.journal, (Layout.journalEnd - Layout.journal) / 4);
    this.size = new Int32Array(buffer, Layout.journalSize, 1);
  }

  /** @param lastCycle is the cycle at which the budget of the code that made the entries would have run out. */
  report(lastCycle: number): void {
    const { entries, size, listener } = this;
    for (let at = 0, end = size[0] / 4; at < end; at += Cell.Count)
      listener(
        entries[at + Cell.From],
        entries[at + Cell.To],
        lastCycle - entries[at + Cell.Budget],
        entries[at + Cell.Lcl],
      );
    size[0] = 0;
  }
}

/**
 * The code that lists a jump, and gives whether the journal is now full.
 *
 * @param spare is a local that it may use.
 */
export function listJump(from: w.Code, to: w.Code, budget: w.Code, spare: number): w.Code {
  const put = (cell: Cell, value: w.Code): w.Code =>
    w.store32(w.get(spare), value, Layout.journal + 4 * cell);
  return [
    w.set(spare, w.load32(0, Layout.journalSize)),
    put(Cell.From, from),
    put(Cell.To, to),
    put(Cell.Budget, budget),
    put(Cell.Lcl, w.load16(2 * LCL)),
    w.store32(0, w.add(w.get(spare), ENTRY_SIZE), Layout.journalSize),
    w.atLeast(w.get(spare), Layout.journalEnd - Layout.journal - ENTRY_SIZE),
  ];
}
