import { KBD } from '@n2t/hack';
import { asWord, describeBadWord, parseInteger } from '@n2t/runner';
import { type Report, type SourceFile, type Span, textOf } from '@n2t/source';
import type { DumpWord } from './dump';

/** A narrow column cuts its heading, so the bracket may be missing. */
const RAM_HEADING = /^RAM\[(\d+)(\]?)$/;

export function isTable(file: SourceFile): boolean {
  return file.text.trimStart().startsWith('|');
}

/** The lines of a table, without the blank ones. */
export function rowsOf(file: SourceFile): Span[] {
  return [...file.lines()].filter((line) => textOf(line).trim() !== '');
}

/** The text between the bars of a row, without its padding. */
export function cellsOf(row: Span): Span[] {
  return Array.from(
    textOf(row)
      .trimEnd()
      .matchAll(/\|(?!$)([ \t]*)([^|]*)/g),
    (match) => {
      const start = row.start + match.index + 1 + match[1].length;
      return row.file.span(start, start + match[2].trimEnd().length);
    },
  );
}

export function isHeadingRow(row: Span): boolean {
  return cellsOf(row).some((cell) => /^[A-Za-z].*[[\]]|^(time|PC|A|D|sp)$/.test(textOf(cell)));
}

/** Later rows are later states, so for each address the last value stands. */
export function readTable(file: SourceFile, report: Report): Map<number, DumpWord> {
  const dump = new Map<number, DumpWord>();
  let addresses: (number | undefined)[] = [];
  rowsOf(file).forEach((row, index) => {
    const cells = cellsOf(row);
    if (index === 0 || isHeadingRow(row)) {
      addresses = cells.map((cell) => readHeading(cell, report));
    } else if (cells.length !== addresses.length) {
      report.error(row, `expected ${addresses.length} columns, not ${cells.length}`);
    } else {
      addresses.forEach((address, column) => {
        const word = address === undefined ? undefined : readCell(cells[column], report);
        if (word && address !== undefined) dump.set(address, word);
      });
    }
  });
  return dump;
}

function readHeading(cell: Span, report: Report): number | undefined {
  const match = RAM_HEADING.exec(textOf(cell));
  const address = Number(match?.[1]);
  if (!match || address > KBD)
    return report.error(cell, 'a table can stand for a dump only if every column is RAM[n]');
  if (!match[2] && address * 10 <= KBD) {
    report.warn(cell, `this heading is cut short, and is taken as RAM[${address}]`, {
      help: 'widen the column if its address has more digits',
    });
  }
  return address;
}

function readCell(cell: Span, report: Report): DumpWord | undefined {
  const text = textOf(cell);
  if (/^\*+$/.test(text)) return { value: '*', at: cell };
  // Only %B gives sixteen digits, and only %X four with a letter or a leading zero.
  const radix = /^[01]{16}$/.test(text) ? 2 : /^(?=0|.*[a-f])[\da-f]{4}$/i.test(text) ? 16 : 10;
  const value = asWord(radix === 10 ? parseInteger(text) : parseInt(text, radix));
  return value === undefined ? report.error(cell, describeBadWord(text)) : { value, at: cell };
}
