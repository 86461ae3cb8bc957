/** Each computation's bits: a, then the ALU's zx, nx, zy, ny, f and no. */
// prettier-ignore
export const COMPS = {
  '0':   0b0_101010,
  '1':   0b0_111111,
  '-1':  0b0_111010,
  'D':   0b0_001100,
  '!D':  0b0_001101,
  '-D':  0b0_001111,
  'D+1': 0b0_011111,
  'D-1': 0b0_001110,
  'A':   0b0_110000,  'M':   0b1_110000,
  '!A':  0b0_110001,  '!M':  0b1_110001,
  '-A':  0b0_110011,  '-M':  0b1_110011,
  'A+1': 0b0_110111,  'M+1': 0b1_110111,
  'A-1': 0b0_110010,  'M-1': 0b1_110010,
  'D+A': 0b0_000010,  'D+M': 0b1_000010,
  'D-A': 0b0_010011,  'D-M': 0b1_010011,
  'A-D': 0b0_000111,  'M-D': 0b1_000111,
  'D&A': 0b0_000000,  'D&M': 0b1_000000,
  'D|A': 0b0_010101,  'D|M': 0b1_010101,
} as const;

/** Destinations and jumps, in the order of their codes. */
export const DESTS = ['', 'M', 'D', 'MD', 'A', 'AM', 'AD', 'AMD'] as const;
export const JUMPS = ['', 'JGT', 'JEQ', 'JGE', 'JLT', 'JNE', 'JLE', 'JMP'] as const;

export type Comp = keyof typeof COMPS;
export type Dest = (typeof DESTS)[number];
export type Jump = (typeof JUMPS)[number];

/** The bits of an instruction word. */
export const Bit = {
  compute: 0x8000,
  unused: 0x6000,
  readM: 0x1000,
  zeroX: 0x800,
  notX: 0x400,
  zeroY: 0x200,
  notY: 0x100,
  add: 0x80,
  notOut: 0x40,
  writeA: 0x20,
  writeD: 0x10,
  writeM: 0x8,
  jumpIfNegative: 0x4,
  jumpIfZero: 0x2,
  jumpIfPositive: 0x1,
  jump: 0x7,
} as const;

const COMP_NAMES = new Map<number, Comp>((Object.keys(COMPS) as Comp[]).map((comp) => [COMPS[comp], comp]));

export function encodeCompute(dest: Dest, comp: Comp, jump: Jump): number {
  return Bit.compute | Bit.unused | (COMPS[comp] << 6) | (DESTS.indexOf(dest) << 3) | JUMPS.indexOf(jump);
}

/** The book names only 28 of the 128 computations. */
export function compOf(word: number): Comp | undefined {
  return COMP_NAMES.get((word >> 6) & 0x7f);
}

export function destOf(word: number): Dest {
  return DESTS[(word >> 3) & 7];
}

export function jumpOf(word: number): Jump {
  return JUMPS[word & Bit.jump];
}

/** The low 16 bits, signed. */
export function toWord(value: number): number {
  return (value << 16) >> 16;
}

/** The ALU of chapter 2, steered by the control bits of `word`. */
export function alu(word: number, x: number, y: number): number {
  if (word & Bit.zeroX) x = 0;
  if (word & Bit.notX) x = ~x;
  if (word & Bit.zeroY) y = 0;
  if (word & Bit.notY) y = ~y;
  const out = word & Bit.add ? x + y : x & y;
  return toWord(word & Bit.notOut ? ~out : out);
}

/** Whether `word` jumps when its result is `value`. */
export function jumpsOn(word: number, value: number): boolean {
  return (word & (value < 0 ? Bit.jumpIfNegative : value === 0 ? Bit.jumpIfZero : Bit.jumpIfPositive)) !== 0;
}
