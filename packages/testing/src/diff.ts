import {
  checkIsText,
  type Outcome,
  printable,
  Report,
  type SourceFile,
  type Span,
  textOf,
} from '@n2t/source';
import { align } from './align';
import { compareDumps, describeDifferences } from './dump/compare';
import { parseDump } from './dump/parse';
import { cellsOf, isHeadingRow, isTable, rowsOf } from './dump/table';

const END = 'the end of the file';

/** The differences between two files, a line each: by cell for two tables, by address for dumps, otherwise by line. */
export function diffFiles(expected: SourceFile, actual: SourceFile): Outcome<string[]> {
  const report = new Report();
  const files = [expected, actual];
  if (!files.every((file) => checkIsText(file, report))) return report.finish();
  if (files.every(isTable)) return report.finish(diffTables(expected, actual));
  if (!files.some(looksLikeDump)) return report.finish(diffLines(expected, actual));
  const [wanted, found] = files.map((file) => report.take(parseDump(file)));
  return report.finish(wanted && found && describeDifferences(compareDumps(wanted, found)));
}

function looksLikeDump({ text }: SourceFile): boolean {
  const firstLine = /^[ \t]*(?!\/\/)\S.*/m.exec(text)?.[0] ?? '';
  return /^\s*[\w[\]]+\s*:\s*[-+*\d]/.test(firstLine);
}

function diffTables(expected: SourceFile, actual: SourceFile): string[] {
  const rows = [rowsOf(expected), rowsOf(actual)];
  const [wanted, found] = rows.map((side) => side.map((row) => cellsOf(row).map(textOf)));
  const fits = (cell: string, text: string): boolean => /^\*+$/.test(cell) || matchesPattern(cell, text);
  const hasWildcard = wanted.map((cells) => cells.some((cell) => cell.includes('*')));
  let current: string[] = [];
  const headings = wanted.map((cells, row) =>
    row === 0 || isHeadingRow(rows[0][row]) ? (current = cells) : current,
  );
  return diffRows(rows, {
    keys: [wanted, found].map((side) => side.map((cells) => cells.map((cell) => `${cell}|`).join(''))),
    matchesAnyway: (left, right) =>
      hasWildcard[left] &&
      wanted[left].length === found[right].length &&
      wanted[left].every((cell, column) => fits(cell, found[right][column])),
    describeChange: (left, right) =>
      wanted[left].length === found[right].length
        ? wanted[left].flatMap((cell, column) => {
            const heading = headings[left][column] ?? `column ${column + 1}`;
            const text = found[right][column];
            return fits(cell, text)
              ? []
              : [printable(`line ${left + 1}, ${heading}: expected ${cell}, got ${text}`)];
          })
        : undefined,
  });
}

/** As the official TextComparer, which ignores spaces. */
function diffLines(expected: SourceFile, actual: SourceFile): string[] {
  const rows = [linesOf(expected), linesOf(actual)];
  return diffRows(rows, { keys: rows.map((side) => side.map((line) => textOf(line).replace(/[ \t]/g, ''))) });
}

/** Blank lines at the end of a file do not count. */
export function linesOf(file: SourceFile): Span[] {
  const end = file.text.trimEnd().length;
  return [...file.lines()].filter(({ start }) => start < end);
}

interface RowRules {
  /** For each side, what counts of each row. */
  readonly keys: readonly (readonly string[])[];
  readonly matchesAnyway?: (expected: number, actual: number) => boolean;
  /** Without it, or if it gives nothing, the two rows are quoted. */
  readonly describeChange?: (expected: number, actual: number) => string[] | undefined;
}

function diffRows([expected, actual]: Span[][], { keys, matchesAnyway, describeChange }: RowRules): string[] {
  const numbers = new Map<string, number>();
  const numberOf = (key: string): number => numbers.get(key) ?? numbers.set(key, numbers.size).size - 1;
  const [wanted, found] = keys.map((side) => Int32Array.from(side, numberOf));
  const mismatches = align({
    expectedLength: expected.length,
    actualLength: actual.length,
    matches: (left, right) => wanted[left] === found[right] || (matchesAnyway?.(left, right) ?? false),
    likeness: (pair) => commonPrefixOf(keys[0][pair.expected], keys[1][pair.actual]),
  });

  const quote = (row: Span): string => `'${printable(textOf(row).trim())}'`;
  // How many rows more `actual` has had.
  let lead = 0;
  return mismatches.flatMap(({ expected: left, actual: right }) => {
    if (right === undefined) {
      const isAtEnd = left + lead-- >= actual.length;
      return `line ${left + 1}: ${isAtEnd ? `expected ${quote(expected[left])}, got ${END}` : `${quote(expected[left])} is missing`}`;
    }
    if (left === undefined) {
      const isAtEnd = right - lead++ >= expected.length;
      return `line ${right + 1}: ${isAtEnd ? `expected ${END}, got ${quote(actual[right])}` : `${quote(actual[right])} is extra`}`;
    }
    const lines = describeChange?.(left, right) ?? [
      `line ${left + 1}: expected ${quote(expected[left])}, got ${quote(actual[right])}`,
    ];
    return left === right ? lines : lines.map((line) => `${line} at line ${right + 1}`);
  });
}

function commonPrefixOf(left: string, right: string): number {
  let length = 0;
  while (length < left.length && left[length] === right[length]) length++;
  return length;
}

/** A `*` matches any one character. */
export function matchesPattern(pattern: string, text: string): boolean {
  if (pattern.length !== text.length) return false;
  for (let index = 0; index < text.length; index++)
    if (pattern[index] !== '*' && pattern[index] !== text[index]) return false;
  return true;
}
