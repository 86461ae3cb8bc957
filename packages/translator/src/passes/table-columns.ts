// The constants of a run of like statements, a column for each place in the statement, and what they cost.
import { toWord } from '@n2t/hack';
import type { Statement } from '../ir/ir';
import { visitOperands } from '../ir/walk';

export type Column =
  | { readonly kind: 'fixed'; readonly value: number }
  | { readonly kind: 'repeat'; readonly column: number }
  | { readonly kind: 'steps'; readonly start: number; readonly step: number }
  /** The values themselves, or each one's difference from the one before. */
  | { readonly kind: 'listed' | 'differences'; readonly entries: readonly number[] };

const SHORTEST_PROGRESSION = 10;

function constantsOf(statement: Statement): number[] {
  const values: number[] = [];
  visitOperands(statement, (node) => node.kind === 'constant' && values.push(node.value));
  return values;
}

export function columnsOf(statements: readonly Statement[]): Column[] {
  const rows = statements.map(constantsOf);
  const lists = rows[0].map((_, column) => rows.map((row) => row[column]));
  return lists.map((entries, index): Column => {
    const differences = entries.map((value, row) => toWord(value - (entries[row - 1] ?? 0)));
    const isEven = differences.every((difference, row) => row === 0 || difference === differences[1]);
    if (isEven && !differences[1]) return { kind: 'fixed', value: entries[0] };
    const column = lists.findIndex((other) => other.every((value, row) => value === entries[row]));
    if (column < index) return { kind: 'repeat', column };
    if (isEven) return { kind: 'steps', start: entries[0], step: differences[1] };
    const byDifference = statements[0].kind === 'store' && entryCost(differences) < 0.8 * entryCost(entries);
    return byDifference ? { kind: 'differences', entries: differences } : { kind: 'listed', entries };
  });
}

/** Cuts out each long stretch of stores whose addresses go in even steps, since those need no table. */
export function splitAtProgressions(statements: Statement[]): Statement[][] {
  if (statements[0].kind !== 'store') return [statements];
  const offsets = statements.map((statement) => constantsOf(statement).at(0) ?? 0);
  const parts: Statement[][] = [];
  let taken = 0;
  for (let start = 0, end = 2; start < statements.length - 1; end = start + 2) {
    while (end < statements.length && offsets[end] - offsets[end - 1] === offsets[start + 1] - offsets[start])
      end++;
    if (end - start < SHORTEST_PROGRESSION) {
      start = end - 1;
      continue;
    }
    parts.push(statements.slice(taken, start), statements.slice(start, end));
    taken = start = end;
  }
  return [...parts, statements.slice(taken)].filter(({ length }) => length > 0);
}

/** In words. An entry takes four; or two, for 0, 1, -1 and a value that is common enough to be written once. */
export function entryCost(entries: readonly number[]): number {
  const counts = new Map<number, number>();
  for (const value of entries) counts.set(value, (counts.get(value) ?? 0) + 1);
  return [...counts].reduce(
    (sum, [value, count]) => sum + (Math.abs(value) <= 1 ? 2 * count : Math.min(4 * count, 4 + 2 * count)),
    0,
  );
}

/** About what a statement takes in words, among others like it. */
export function directCost(statement: Statement): number {
  const isFree = (value: number): boolean => Math.abs(value) <= 1;
  if (statement.kind === 'invoke')
    return statement.arguments.reduce(
      (sum, value) => sum + (value.kind === 'constant' && isFree(value.value) ? 2 : 4),
      4,
    );
  if (statement.kind !== 'store') return 0;
  if (statement.value.kind !== 'constant') return 10;
  return (isFree(statement.value.value) ? 2 : 5) + (statement.address.kind === 'constant' ? -1 : 1);
}
