/** Byte offsets in the memory that JavaScript and compiled code share. RAM comes first. */
export const Layout = {
  registers: 0xc100,
  /** The cycles that compiled code did not use. */
  budget: 0xc10c,
  /** The highest address that compiled code may touch: it leaves a watched keyboard to the interpreter. */
  highestAddress: 0xc110,
  /** The bytes of the journal that are in use. */
  journalSize: 0xc114,
  /** For each ROM address, the table slot of the code compiled for it, or 0. */
  slots: 0x10000,
  /** For each RAM address, whether a write to it is watched. */
  watched: 0x28000,
  /** The program as the fast interpreter has it. */
  table: 0x2f000,
  journal: 0x50000,
  journalEnd: 0x60000,
  profile: 0x60000,
  size: 0x170000,
} as const;
