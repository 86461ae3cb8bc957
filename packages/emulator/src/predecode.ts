import { Bit, ROM_SIZE } from '@n2t/hack';
import type { JumpTarget, State } from './state';

/**
 * A pre-decoded C-instruction is the instruction itself, as a negative number, with a use for its two spare bits.
 * This is an enum so that the bundler writes each value into the interpreter's loop.
 */
export enum Field {
  JumpIfPositive = 0x1,
  JumpIfZero = 0x2,
  JumpIfNegative = 0x4,
  Jump = 0x7,
  WriteM = 0x8,
  WriteD = 0x10,
  WriteA = 0x20,
  /** The ALU's six bits, and their values for passing on D, and A or M. */
  Control = 0xfc0,
  ControlForD = 0x300,
  ControlForY = 0xc00,
  ReadM = 0x1000,
  /** It writes A, and jumps to the new value. */
  JumpToResult = 0x2000,
  /** Not an instruction: a breakpoint, or past the end. */
  Stop = 0x4000,
}

const STOP = Bit.compute | Field.Stop;

export function stopsAt(code: Int16Array, address: number): boolean {
  return (code[address] & STOP) === STOP;
}

/** A word for every address that PC can reach. An A-instruction stays as it is. */
export function predecode({ rom, jumpTarget, breakpoints }: State): Int16Array {
  const code = new Int16Array(ROM_SIZE + 1).fill(STOP);
  for (let address = 0; address < rom.length; address++)
    code[address] = predecodeWord(rom[address], jumpTarget);
  for (const address of breakpoints) code[address] = STOP;
  return code;
}

export function predecodeWord(word: number, jumpTarget: JumpTarget): number {
  if (word < Bit.compute) return word;
  return (word & ~Bit.unused) | (word & Field.WriteA && jumpTarget === 'new' ? Field.JumpToResult : 0);
}
