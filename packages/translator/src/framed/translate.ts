import type { VmProgram } from '@n2t/vm';
import { printProcedures } from '../ir/print';
import type { Translation } from '../translation';
import { liftProgram } from './lift-program';
import { writeProgram } from './write-program';

/** `-O1`: each function is optimised on its own, and keeps the book's frame. */
export function translateWithFrames(program: VmProgram, keepIr: boolean): Translation {
  const procedures = liftProgram(program);
  return { ...writeProgram(procedures, program), ir: keepIr ? printProcedures(procedures) : undefined };
}
