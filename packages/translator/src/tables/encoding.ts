// Turns the rows of some runs of one shape into their tables.
import type { Table } from '../ir/ir';
import { BITS_IN_WORD, type Case, type Differences, type Field, fieldsFor, findCode } from './column-code';
import type { Run } from './runs';
import { wordsOfEntries } from './word-tables';

/** How far to look, on either side, for a column to count from. */
const NEIGHBOURS = [0, -1, -2, 1, 2];

/** Where each constant of a row comes from. */
export type Source =
  { readonly kind: 'fixed'; readonly value: number } | { readonly kind: 'column'; readonly column: number };

export interface Encoding {
  readonly isPacked: boolean;
  readonly sources: readonly Source[];
  /** For each column, its cases. Before the first row, each holds 0. */
  readonly columns: readonly (readonly Case[])[];
  /** A table starts with one more than the number of its statements. That of a literal ends with whether to print it. */
  readonly countWidth: number;
  readonly mayPrint: boolean;
  readonly tables: readonly Table[];
  /** In words: each table, and the code that reads the columns. */
  readonly tableCosts: readonly number[];
  readonly readingCost: number;
}

const WHOLE_WORD: Case = { from: undefined, bias: 0, width: 16, shift: 0 };
/** In words: to read an entry of a table that is not packed. */
const FETCH = 14;

export function encode(runs: readonly Run[], isPacked: boolean): Encoding {
  const rows = runs.flatMap((run) => run.rows);
  const { sources, columns } = findColumns(rows);
  const views = columns.map((_, column) => viewsOf(columns, column, runs));
  const codes = isPacked ? views.map(findCode) : undefined;

  const countOf = ({ rows, model }: Run): number => rows.length * model.length + 1;
  const countWidth = 32 - Math.clz32(runs.reduce((most, run) => Math.max(most, countOf(run)), 0));
  const mayPrint = runs.some(({ literal }) => literal?.printing);
  let [row, bits] = [0, 0];
  const tables = runs.map((run): Table => {
    const fields: Field[] = [{ value: countOf(run), width: countWidth }];
    for (const end = row + run.rows.length; row < end; row++)
      columns.forEach((values, column) => {
        const coded = codes
          ? fieldsFor(codes[column], views[column], row)
          : [{ value: values[row], width: 16 }];
        for (const field of coded) bits += fields[fields.push(field) - 1].width;
      });
    if (mayPrint) fields.push({ value: run.literal?.printing ? 1 : 0, width: 1 });
    const kept = fields.filter(({ width }) => width > 0);
    return {
      kind: 'table',
      values: kept.map(({ value }) => value),
      widths: codes && kept.map(({ width }) => width),
    };
  });
  return {
    isPacked,
    sources,
    columns: codes?.map(({ cases }) => cases) ?? columns.map(() => [WHOLE_WORD]),
    countWidth,
    mayPrint,
    tables,
    tableCosts: tables.map(({ values, widths }) =>
      // On average, half of a packed table's last entry is unused.
      widths ? 2 + widths.reduce((sum, width) => sum + width) / BITS_IN_WORD : wordsOfEntries(values),
    ),
    readingCost: codes
      ? codes.reduce((sum, { cost }) => sum + cost, 0) - bits / BITS_IN_WORD
      : FETCH * (columns.length + 1),
  };
}

/** A constant that never changes needs no column, and nor does one that always equals another. */
function findColumns(rows: readonly (readonly number[])[]): { sources: Source[]; columns: Int16Array[] } {
  const columns: Int16Array[] = [];
  const sources = rows[0].map((first, position): Source => {
    const values = Int16Array.from(rows, (row) => row[position]);
    if (values.every((value) => value === first)) return { kind: 'fixed', value: first };
    const same = columns.findIndex((other) => other.every((value, row) => value === values[row]));
    return { kind: 'column', column: same >= 0 ? same : columns.push(values) - 1 };
  });
  return { sources, columns };
}

/** When a column is read, those before it hold this row's values, and the others still hold the last row's. */
function viewsOf(columns: readonly Int16Array[], column: number, runs: readonly Run[]): Differences[] {
  const values = columns[column];
  const others = new Set(NEIGHBOURS.map((step) => (column + step + 2 * columns.length) % columns.length));
  return [
    { from: undefined, values },
    ...[...others].map((from) => {
      const differences = values.slice();
      let row = 0;
      for (const { rows } of runs)
        for (const first = row; row < first + rows.length; row++)
          differences[row] -= from < column ? columns[from][row] : row > first ? columns[from][row - 1] : 0;
      return { from, values: differences };
    }),
  ];
}
