import type { Statement } from '../ir/ir';
import { countNodes } from '../ir/walk';
import type { Run } from './runs';

/** About how many words a run takes without a table, once what its rows have in common is in shared routines. */
export function directCost({ statements, rows, model, literal }: Run): number {
  if (model.length === 1 && model[0].kind === 'store')
    return statements.reduce((sum, statement) => sum + storeCost(statement), 0);
  const varies = rows[0].map((first, position) => rows.some((row) => row[position] !== first));
  const constantCost = (value: number, position: number): number =>
    varies[position] ? (isFree(value) ? 2 : 4) : 0;
  const eachRow = rows.reduce(
    (sum, row) => row.reduce((cost, value, at) => cost + constantCost(value, at), sum),
    0,
  );
  return eachRow + 4 * statements.length + (literal ? 8 : 0);
}

function storeCost(statement: Statement): number {
  if (statement.kind !== 'store') return 0;
  const { address, value } = statement;
  if (value.kind !== 'constant') return Math.min(10, 4 + countNodes(address) + countNodes(value));
  return (isFree(value.value) ? 2 : 5) + (address.kind === 'constant' ? -1 : 1);
}

function isFree(value: number): boolean {
  return Math.abs(value) <= 1;
}
