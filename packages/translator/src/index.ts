import type { VmProgram } from '@n2t/vm';
import { translateByTheBook } from './book/translate';
import { generate } from './codegen/generate';
import { printProcedures } from './ir/print';
import { optimise } from './optimise';
import type { Translation } from './translation';

export { BOOTSTRAP, SHARED_CODE, TOP_LEVEL } from './code-map';
export type { CallSite, CodeMap, Section } from './code-map';
export type { Origin } from './ir/origin';
export { ARGUMENT_IN_D, SPIN_CYCLES } from './translation';
export type { Level, Translation } from './translation';
export { translateWhole } from './whole/translate';

/** The levels that keep the book's frames. */
export function translate(program: VmProgram, level: 0 | 1, keepIr = false): Translation {
  if (level === 0) return translateByTheBook(program);
  const procedures = optimise(program);
  return { ...generate(procedures, program), ir: keepIr ? printProcedures(procedures) : undefined };
}
