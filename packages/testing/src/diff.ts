import {
  checkIsText,
  type Outcome,
  printable,
  Report,
  type SourceFile,
  type Span,
  textOf,
} from '@n2t/toolchain';
import { compareDumps, describeDifferences } from './dump/compare';
import { parseDump } from './dump/dump';
import { cellsOf, isHeadingRow, isTable, rowsOf } from './dump/table';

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
  let headings: string[] = [];
  return diffRows(rowsOf(expected), rowsOf(actual), (wantedRow, foundRow, line) => {
    const [wanted, found] = [wantedRow, foundRow].map((row) => cellsOf(row).map(textOf));
    if (line === 1 || isHeadingRow(wantedRow)) headings = wanted;
    if (wanted.length !== found.length) return [describeLines(line, wantedRow, foundRow)];
    return wanted.flatMap((cell, column) =>
      /^\*+$/.test(cell) || matchesPattern(cell, found[column])
        ? []
        : [
            printable(
              `line ${line}, ${headings[column] ?? `column ${column + 1}`}: expected ${cell}, got ${found[column]}`,
            ),
          ],
    );
  });
}

/** As the official TextComparer, which ignores spaces. */
function diffLines(expected: SourceFile, actual: SourceFile): string[] {
  const squeezed = (line: Span): string => textOf(line).replace(/[ \t]/g, '');
  return diffRows(linesOf(expected), linesOf(actual), (wanted, found, line) =>
    squeezed(wanted) === squeezed(found) ? [] : [describeLines(line, wanted, found)],
  );
}

/** Blank lines at the end of a file do not count. */
export function linesOf(file: SourceFile): Span[] {
  const end = file.text.trimEnd().length;
  return [...file.lines()].filter(({ start }) => start < end);
}

function diffRows(
  expected: Span[],
  actual: Span[],
  compare: (wanted: Span, found: Span, line: number) => string[],
): string[] {
  return Array.from({ length: Math.max(expected.length, actual.length) }, (_, index) => {
    const [wanted, found] = [expected.at(index), actual.at(index)];
    return wanted && found ? compare(wanted, found, index + 1) : [describeLines(index + 1, wanted, found)];
  }).flat();
}

function describeLines(line: number, expected: Span | undefined, actual: Span | undefined): string {
  const show = (span: Span | undefined): string =>
    span ? `'${printable(textOf(span).trim())}'` : 'the end of the file';
  return `line ${line}: expected ${show(expected)}, got ${show(actual)}`;
}

/** A `*` matches any one character. */
export function matchesPattern(pattern: string, text: string): boolean {
  if (pattern.length !== text.length) return false;
  for (let index = 0; index < text.length; index++)
    if (pattern[index] !== '*' && pattern[index] !== text[index]) return false;
  return true;
}
