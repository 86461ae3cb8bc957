import type { VmProgram } from '@n2t/vm';
import { translateByTheBook } from './book/translate';
import { translateWithFrames } from './framed/translate';
import type { Translation } from './translation';

export { BOOTSTRAP, SHARED_CODE, TOP_LEVEL } from './code-map';
export type { CallSite, CodeMap, Section } from './code-map';
export type { Origin } from './ir/origin';
export { ARGUMENT_IN_D, LEVELS, SPIN_CYCLES } from './translation';
export type { Level, Translation } from './translation';
export { translateWhole } from './whole/translate';

/** The levels that keep the book's frames. */
export function translate(program: VmProgram, level: 0 | 1, keepIr = false): Translation {
  return level === 0 ? translateByTheBook(program) : translateWithFrames(program, keepIr);
}
