import { checkIsText, counted, fail, Report, type SourceFile, type Span, textOf, unwrap } from '@n2t/source';
import { linesOf, matchesPattern } from '../diff';
import { type ColumnFormat, formatRow } from './columns';

export const MAX_OUTPUT_CHARACTERS = 16 * 2 ** 20;

/** The first cell of the output that is not as the compare file has it. */
export interface Mismatch {
  /** From 1, with the heading. */
  readonly line: number;
  readonly column: string;
  readonly expected: string;
  readonly actual: string;
}

/** What a script writes, checked line by line against its compare file. */
export class Transcript {
  /** By the name that the script gave. */
  readonly outputs = new Map<string, string[]>();
  mismatch: Mismatch | undefined;
  /** The comparison has failed, in a cell or in the number of lines. */
  disagrees = false;
  /** More than a heading has been checked. */
  hasComparedValues = false;
  private lines: string[] | undefined;
  private expected: readonly Span[] | undefined;
  private comparePath = '';
  private compared = 0;
  private size = 0;

  /** @param official as in the Java suite, blanks around a line count and lines left over do not. */
  constructor(
    private readonly official = false,
    private readonly explain?: (
      column: ColumnFormat,
      expected: string,
      actual: string,
    ) => string[] | undefined,
  ) {}

  get leftOver(): readonly Span[] {
    return this.expected?.slice(this.compared) ?? [];
  }

  get isCompared(): boolean {
    return this.expected !== undefined;
  }

  writeTo(name: string): void {
    this.outputs.set(name, (this.lines = []));
  }

  compareTo(file: SourceFile): void {
    const report = new Report();
    this.expected = unwrap(report.finish(checkIsText(file, report) ? linesOf(file) : []));
    this.comparePath = file.path;
    this.compared = 0;
  }

  add(cells: readonly string[], columns: readonly ColumnFormat[], command: Span): void {
    const row = formatRow(cells);
    this.size += row.length;
    if (this.size > MAX_OUTPUT_CHARACTERS) fail(command, 'the output is larger than the limit of 16 MB');
    this.lines?.push(row);
    if (!this.expected) return;
    const line = this.expected.at(this.compared++);
    this.disagrees = !line || !matchesPattern(this.official ? textOf(line) : textOf(line).trim(), row);
    if (!line)
      fail(
        command,
        `the script writes more than the ${counted(this.expected.length, 'line')} of ${this.comparePath}`,
      );
    if (this.disagrees) this.reject(line, cells, columns);
  }

  addValues(cells: readonly string[], columns: readonly ColumnFormat[], command: Span): void {
    this.hasComparedValues ||= this.isCompared;
    this.add(cells, columns, command);
  }

  finish(): void {
    const { leftOver } = this;
    this.disagrees = leftOver.length > 0 && !this.official;
    if (this.disagrees)
      fail(
        leftOver[0],
        `the script ended with ${counted(leftOver.length, 'line')} of the compare file left over`,
        { help: 'remove what is left over, or pass --official to ignore it, as the Java suite does' },
      );
  }

  private reject(line: Span, cells: readonly string[], columns: readonly ColumnFormat[]): never {
    const text = textOf(line).trimEnd();
    if (matchesPattern(text.trim(), formatRow(cells)))
      fail(line, 'the Java suite counts the blanks around this line', { help: 'remove them' });
    const wanted = text.split('|').slice(1, -1);
    const index =
      wanted.length === cells.length
        ? wanted.findIndex((cell, column) => !matchesPattern(cell, cells[column]))
        : -1;
    if (index < 0)
      fail(
        line,
        `expected ${counted(wanted.length, 'column')} between bars, and the script writes ${formatRow(cells)}`,
      );

    const spacingOnly = wanted[index].trim() === cells[index].trim();
    const [expected, actual] = [wanted[index], cells[index]].map((cell) =>
      spacingOnly ? `'${cell}'` : cell.trim(),
    );
    this.mismatch = { line: this.compared, column: columns[index].name, expected, actual };
    const start =
      line.start +
      text.indexOf('|') +
      1 +
      wanted.slice(0, index).reduce((sum, cell) => sum + cell.length + 1, 0);
    return fail(
      line.file.span(start, start + wanted[index].length),
      `${columns[index].name}: expected ${expected}, got ${actual}`,
      {
        help: spacingOnly ? 'only the spacing differs: check the format in output-list' : undefined,
        notes:
          this.hasComparedValues && !spacingOnly
            ? this.explain?.(columns[index], expected, actual)
            : undefined,
      },
    );
  }
}
