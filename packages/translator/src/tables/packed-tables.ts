import type { CodeWriter } from '../code-writer';
import type { Table, Width } from '../ir/ir';
import { memoise } from '../memoise';
import type { Symbols } from '../symbols';

/** The words of RAM that the reader keeps from one read to the next. */
export const READER_WORDS = 4;

const ENTRY_WORDS = 4;
/** The ladder takes two cycles a rung, so a longer one would slow reading down. */
const MOST_EXTRA_BITS = 7;

/**
 * Streams of bits in the ROM. Hack cannot read its ROM, so an entry is code: `@value D=A @rung 0;JMP`. It puts 16 bits
 * in D, and gives a few more by which rung of a ladder it jumps to, since each rung adds one to a counter.
 */
export class PackedTables {
  private readonly tables = new Map<string, { readonly label: string; readonly user: string }>();
  private readonly readers = new Map<Width, string>();
  private readonly at: Readonly<Record<'cursor' | 'bits' | 'left' | 'extra', number>>;

  constructor(
    private readonly symbols: Symbols,
    state: number,
  ) {
    this.at = { cursor: state, bits: state + 1, left: state + 2, extra: state + 3 };
  }

  labelFor({ values, widths = [] }: Table, user: string): string {
    const bits = values.map((value, index) => value.toString(2).padStart(widths[index], '0')).join('');
    const table = this.tables.get(bits) ?? { label: this.symbols.numbered('$data'), user };
    this.tables.set(bits, table);
    return table.label;
  }

  /** Starts on the table whose address is in D. */
  writeOpen(code: CodeWriter): void {
    code.at(this.at.cursor).write('M=D').at(this.at.left).write('M=0').at(this.at.extra).write('M=0');
  }

  /** A routine that takes its return address in D, and gives the next bits in D. It uses R13 and R14. */
  readerOf(width: Width): string {
    const label = this.readers.get(width) ?? this.symbols.fresh(`$read_${width}`);
    this.readers.set(width, label);
    return label;
  }

  /** @param begin starts the code of the reader, with no user, and then that of each table. */
  write(code: CodeWriter, begin: (label: string, user?: string) => void): void {
    if (this.tables.size === 0) return;
    const extraBits = this.bestExtraBits();
    const rungFor = memoise((extra: number) => this.symbols.fresh(`$rung${extra}`));
    begin(this.symbols.fresh('$reader'));
    this.writeReader(code, extraBits, rungFor);
    for (const [bits, { label, user }] of this.tables) {
      begin(label, user);
      for (let start = 0; start < bits.length; start += 16 + extraBits) {
        const entry = bits.slice(start, start + 16 + extraBits).padEnd(16 + extraBits, '0');
        const word = parseInt(entry.slice(0, 16), 2);
        code.at(word < 0x8000 ? word : 0xffff - word).write(word < 0x8000 ? 'D=A' : 'D=!A');
        code.goto(rungFor(parseInt(entry.slice(16), 2)));
      }
    }
  }

  private bestExtraBits(): number {
    const lengths = [...this.tables.keys()].map(({ length }) => length);
    const wordsWith = (extra: number): number =>
      lengths.reduce(
        (sum, length) => sum + ENTRY_WORDS * Math.ceil(length / (16 + extra)),
        2 * 2 ** extra - extra,
      );
    return Array.from({ length: MOST_EXTRA_BITS }, (_, index) => index + 1).sort(
      (a, b) => wordsWith(a) - wordsWith(b),
    )[0];
  }

  private writeReader(code: CodeWriter, extraBits: number, rungFor: (extra: number) => string): void {
    const { cursor, bits, left, extra } = this.at;
    const label = memoise((name: string) => this.symbols.fresh(`$reader$${name}`));
    const [nextBit, refill, nextEntry] = ['bit', 'refill', 'entry'].map(label);
    const takeBit = (ifNone: string): CodeWriter =>
      code.at(left).write('MD=M-1').at(ifNone).write('D;JLT').at(bits).write('D=M', 'M=D+M');

    // The result grows in R13, behind a 1 that leaves at the top just as the last bit comes in.
    const widths = [...this.readers].filter(([width]) => width !== 'sign');
    widths.forEach(([width, reader], index) => {
      code.label(reader).write('@R14', 'M=D');
      if (width === 16) code.write('D=1');
      else code.at(width === 1 ? 0x7fff : 2 ** (16 - Number(width))).write(width === 1 ? 'D=!A' : 'D=A');
      if (index < widths.length - 1) code.goto(label('start'));
    });
    code.label(label('start')).write('@R13', 'M=D').label(nextBit);
    takeBit(refill).at(label('one')).write('D;JLT');
    code.write('@R13', 'D=M', 'M=D+M').at(nextBit).write('D;JGE').goto(label('done'));
    code.label(label('one')).write('@R13', 'D=M', 'M=D+M', 'M=M+1').at(nextBit).write('D;JGE');
    code.label(label('done')).write('@R13', 'D=M', '@R14', 'A=M', '0;JMP');

    code.label(nextEntry).at(ENTRY_WORDS).write('D=A').at(cursor).write('M=D+M', 'A=M-D', '0;JMP');
    // A read of a sign has no use for R13, and a 0 there says so.
    const signReader = this.readers.get('sign');
    if (signReader) {
      code.label(signReader).write('@R14', 'M=D').label(label('sign'));
      takeBit(label('noSign')).write('@R14', 'A=M', '0;JMP').label(label('noSign')).write('@R13', 'M=0');
    }
    // The ladder counts from 1, so that 0 can mean that its bits are used up. Its top bit is shifted out.
    code.label(refill).at(extra).write('D=M', 'M=0').at(nextEntry).write('D;JEQ', 'A=D');
    for (let shift = extraBits; shift < 16; shift++) code.write('AD=D+A');
    code.at(bits).write('M=D').at(extraBits).write('D=A');
    code.label(label('refilled')).at(left).write('M=D');
    if (signReader) code.write('@R13', 'D=M').at(label('sign')).write('D;JEQ');
    code.goto(nextBit);
    for (let rung = 2 ** extraBits; rung > 0; rung--)
      code
        .label(rungFor(rung % 2 ** extraBits))
        .at(extra)
        .write('M=M+1');
    code.at(bits).write('M=D').at(16).write('D=A').goto(label('refilled'));
  }
}
