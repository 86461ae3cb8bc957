import { Bit } from '@n2t/hack';

const WRITES = Bit.writeA | Bit.writeD | Bit.writeM;

/** Where `(END) @END 0;JMP` stands, which is how a Hack program stops. */
export function endlessLoopsOf(rom: Uint16Array): number[] {
  const isPlainJump = (word: number): boolean =>
    word >= Bit.compute && (word & (WRITES | Bit.jump)) === Bit.jump;
  return [...rom.keys()].filter((address) => rom[address] === address && isPlainJump(rom[address + 1]));
}
