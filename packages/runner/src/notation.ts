// How numbers and RAM addresses are written in flags, options and dumps.
import { KBD, PREDEFINED_SYMBOLS, toWord } from '@n2t/hack';
import { addressOfStatic } from '@n2t/vm';
import type { Program } from '@n2t/toolchain';

export type Symbols = ReadonlyMap<string, number>;

/** A whole number such as `-5`, `1_000`, `1e9`, `0x4000` or `0b101`. */
export function parseInteger(text: string): number | undefined {
  const match = /^([+-]?)(0x[\da-f]+|0b[01]+|\d+(?:(?:\.\d+)?e\+?\d+)?)$/i.exec(
    text.trim().replace(/(?<=\w)_(?=\w)/g, ''),
  );
  const magnitude = Number(match?.[2]);
  if (!Number.isSafeInteger(magnitude)) return undefined;
  return match?.[1] === '-' ? 0 - magnitude : magnitude;
}

/** Signed or unsigned, a value that 16 bits can hold; the result is signed. */
export function asWord(value: number | undefined): number | undefined {
  return value !== undefined && Number.isInteger(value) && value >= -32768 && value <= 65535
    ? toWord(value)
    : undefined;
}

/** A number, `RAM[n]`, a predefined symbol such as `SP` or `R5`, or one of `symbols`. */
export function parseAddress(text: string, symbols?: Symbols): number | undefined {
  const name = text.trim().replace(/^RAM\[(.*)\]$/, '$1');
  const address = PREDEFINED_SYMBOLS.get(name) ?? symbols?.get(name) ?? parseInteger(name);
  return address !== undefined && address >= 0 && address <= KBD ? address : undefined;
}

/** The addresses of `0,256-260`, in order and without repeats. Ranges include both ends. */
export function parseAddressList(
  text: string,
  symbols?: Symbols,
): { addresses: number[] } | { mistake: string } {
  const addresses = new Set<number>();
  for (const item of text.split(',')) {
    const ends = parseAddress(item, symbols) === undefined ? item.split(/-|\.\./) : [item];
    const [first, last] = [ends[0], ends[ends.length - 1]].map((end) => parseAddress(end, symbols));
    if (first === undefined || last === undefined || ends.length > 2)
      return { mistake: describeBadAddress(item) };
    if (first > last) return { mistake: `the range ${item} runs backwards` };
    for (let address = first; address <= last; address++) addresses.add(address);
  }
  return { addresses: [...addresses].sort((a, b) => a - b) };
}

export function describeBadAddress(text: string): string {
  return `'${text}' is not an address: expected 0 to ${KBD}, or a name such as SP or R5`;
}

export function describeBadWord(text: string): string {
  return `'${text}' is not a 16-bit value: expected -32768 to 65535`;
}

/** The variables of assembly, or the statics of VM code as `File.index`. */
export function symbolsOf(program: Program): Symbols {
  if (!program.vm) return program.kind === 'hack' ? program.rom.variables : new Map();
  const { statics } = program.vm;
  return new Map(
    [...statics].flatMap(([file, addresses]) =>
      [...addresses.keys()].map((index): [string, number] => [
        `${file.name}.${index}`,
        addressOfStatic(statics, file, index),
      ]),
    ),
  );
}
