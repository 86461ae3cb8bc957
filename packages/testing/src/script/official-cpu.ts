import type { WatchedRun } from '@n2t/debugger';
import type { Computer } from '@n2t/emulator';
import { printBits } from '@n2t/hack';
import { fail, type Span } from '@n2t/source';

/** What the official emulator has beyond the program: a computation that is not kept. */
export const EMPTY_WORD = 0x8000;
/** A C-instruction with both of its unused bits set. */
const FIRST_LEGAL_COMPUTATION = 0xe000;

/** Runs one instruction at a time, and fails at those that the Java CPU emulator refuses and the hardware does not. */
export function runOfficially(
  computer: Computer,
  run: WatchedRun,
  count: number,
  placeOf: (pc: number) => Span,
): ReturnType<WatchedRun['run']> {
  for (let left = count; left > 0; left--) {
    const { pc } = computer;
    const word = computer.readRom(pc);
    if (word > EMPTY_WORD && word < FIRST_LEGAL_COMPUTATION) {
      fail(placeOf(pc), `the Java suite refuses the instruction ${printBits(word)}`, {
        help: 'a C-instruction starts with 111',
      });
    }
    const stop = run.run(1);
    if (stop !== 'limit') return stop;
  }
  return 'limit';
}
