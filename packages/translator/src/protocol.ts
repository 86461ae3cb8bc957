// The pieces of the book's call and return protocol (section 8.2) that every level shares.
import { FRAME_SIZE, STACK_BASE } from '@n2t/vm';
import type { CodeWriter } from './code-writer';

/** Beyond this many locals, a loop zeroes them. */
const MOST_UNROLLED_LOCALS = 16;

export function setUpStack(code: CodeWriter): void {
  code.at(STACK_BASE).write('D=A', '@SP', 'M=D');
}

/** With SP at the return address, pushes LCL, ARG, THIS and THAT; then LCL = SP, which is left in D too. */
export function saveCallerFrame(code: CodeWriter): void {
  for (const pointer of ['@LCL', '@ARG', '@THIS', '@THAT'] as const)
    code.write(pointer, 'D=M', '@SP', 'AM=M+1', 'M=D');
  code.write('@SP', 'MD=M+1', '@LCL', 'M=D');
}

/** With SP at the return address, saves the caller's pointers and sets the callee's. */
export function buildFrame(code: CodeWriter, argumentCount: number): void {
  saveCallerFrame(code);
  code.at(FRAME_SIZE + argumentCount).write('D=D-A', '@ARG', 'M=D'); // ARG = SP - 5 - nArgs
}

export function pushZeroedLocals(code: CodeWriter, count: number, freshLabel: () => string): void {
  if (count > MOST_UNROLLED_LOCALS) {
    const loop = freshLabel();
    code.at(count).write('D=A');
    code.label(loop).write('@SP', 'AM=M+1', 'A=A-1', 'M=0', 'D=D-1').at(loop).write('D;JGT');
    return;
  }
  if (count === 1) code.write('@SP', 'AM=M+1');
  if (count === 2) code.write('@SP', 'M=M+1', 'AM=M+1');
  if (count > 2) code.at(count).write('D=A', '@SP', 'AM=D+M');
  for (let local = 0; local < count; local++) code.write('A=A-1', 'M=0');
}

/** With no arguments, the result is stored over the return address, so that is read first. */
export function saveReturnAddress(code: CodeWriter): void {
  code.at(FRAME_SIZE).write('D=A', '@LCL', 'A=M-D', 'D=M', '@R14', 'M=D'); // R14 = *(LCL - 5)
}

/** *ARG = D, SP = ARG + 1, and then THAT, THIS and ARG as they were. LCL walks down the frame to the saved ARG. */
export function handBackResult(code: CodeWriter): void {
  code.write('@ARG', 'A=M', 'M=D', 'D=A+1', '@SP', 'M=D');
  for (const pointer of ['@THAT', '@THIS', '@ARG'] as const)
    code.write('@LCL', 'AM=M-1', 'D=M', pointer, 'M=D');
}

/** After `saveReturnAddress` and `handBackResult`: LCL as it was, and back to the caller. */
export function resumeCaller(code: CodeWriter): void {
  code.write('@LCL', 'A=M-1', 'D=M', '@LCL', 'M=D');
  code.write('@R14', 'A=M', '0;JMP');
}

/** Jumps to `labels[D - first]` in a fixed number of cycles, through a table of jumps of two words each. */
export function jumpByTable(code: CodeWriter, first: number, labels: readonly string[], table: string): void {
  // Its entries must keep their size.
  const { cold } = code;
  code.cold = false;
  code.at(first).write('AD=D-A', 'D=D+A').at(table).write('A=D+A', '0;JMP').label(table);
  for (const label of labels) code.goto(label);
  code.cold = cold;
}

/** Returns to the address in M. Without a result, D is free to tell the caller where it is. */
export function returnTo(code: CodeWriter, givesAddress: boolean): CodeWriter {
  return jumpBack(code.write('A=M'), givesAddress);
}

/** Returns to the address in A. */
export function jumpBack(code: CodeWriter, givesAddress: boolean): CodeWriter {
  return givesAddress
    ? code.add({ kind: 'compute', dest: 'D', comp: 'A+1', jump: 'JMP' })
    : code.write('0;JMP');
}
