export const ROM_SIZE = 32768;

export const SP = 0;
export const LCL = 1;
export const ARG = 2;
export const THIS = 3;
export const THAT = 4;
export const FIRST_VARIABLE = 16;
export const STACK = 256;
export const HEAP = 2048;
export const SCREEN = 16384;
export const KBD = 24576;
export const RAM_SIZE = KBD + 1;

/** The largest value of an A-instruction. */
export const MAX_CONSTANT = 32767;

export const PREDEFINED_SYMBOLS: ReadonlyMap<string, number> = new Map([
  ...Object.entries({ SP, LCL, ARG, THIS, THAT, SCREEN, KBD }),
  ...Array.from({ length: FIRST_VARIABLE }, (_, index): [string, number] => [`R${index}`, index]),
]);
