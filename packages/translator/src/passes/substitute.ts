// Within a block, moves a value into its only read, so that it need not be stored, and a copy into all its reads.
import { liveness, liveOut } from '../analysis/liveness';
import { mayWriteStatic } from '../analysis/side-effects';
import { dependsOn, isKeyboardRead } from '../ir/effects';
import { type Block, type Expression, isVariable, type Procedure, type Statement } from '../ir/ir';
import type { Module } from '../ir/module';
import {
  contains,
  countNodes,
  mapOperands,
  mapTerminator,
  rewrite,
  targetOf,
  visitOperands,
} from '../ir/walk';
import { foldNode } from './fold';

const LARGEST_MOVED = 24;
const MOST_AVAILABLE = 12;

export function substitute(procedure: Procedure, module: Module): void {
  const live = liveness(procedure);
  procedure.blocks.forEach((block, index) => {
    if (block.statements.length > 0) substituteIn(block, readCounts(block, liveOut(live, index)), module);
  });
}

/** For each statement, how often what it writes is read. A read after the block counts as many. */
function readCounts({ statements, terminator }: Block, liveAfter: ReadonlySet<number>): number[] {
  const reads = new Map<number, number>();
  for (const variable of liveAfter) reads.set(variable, Infinity);
  const count = (node: Expression): void => {
    if (isVariable(node)) reads.set(node.index, (reads.get(node.index) ?? 0) + 1);
  };
  visitOperands(terminator, count);
  const counts = Array<number>(statements.length).fill(0);
  for (let index = statements.length - 1; index >= 0; index--) {
    const target = targetOf(statements[index]);
    if (isVariable(target)) {
      counts[index] = reads.get(target.index) ?? 0;
      reads.delete(target.index);
    }
    visitOperands(statements[index], count);
  }
  return counts;
}

function substituteIn(block: Block, counts: readonly number[], module: Module): void {
  const available = new Map<number, Expression>();
  /** By variable, the statement that last wrote it; and the statements whose values have moved. */
  const writes = new Map<number, number>();
  const moved = new Set<number | undefined>();
  const replaceNode = (node: Expression): Expression => {
    if (!isVariable(node)) return foldNode(node);
    const value = available.get(node.index) ?? node;
    if (value.kind !== 'place') moved.add(writes.get(node.index));
    return value.kind === 'place' && value !== node && node.range ? { ...value, range: node.range } : value;
  };
  const replace = (expression: Expression): Expression =>
    available.size > 0 ? rewrite(expression, replaceNode) : expression;

  block.statements = block.statements.map((original, index) => {
    const statement = mapOperands(original, replace);
    available.forEach((value, variable) => {
      if (spoils(statement, variable, value, module)) available.delete(variable);
    });
    if (statement.kind !== 'assign' || !isVariable(statement.place)) return statement;
    const { place, value } = statement;
    writes.set(place.index, index);
    const isWorthMoving =
      value.kind === 'place' ||
      (counts[index] === 1 && countNodes(value) <= LARGEST_MOVED && !contains(value, isKeyboardRead));
    if (isWorthMoving && counts[index] > 0 && !dependsOn(value, place)) available.set(place.index, value);
    if (available.size > MOST_AVAILABLE) available.delete([...available.keys()][0]);
    return statement;
  });
  block.terminator = mapTerminator(block.terminator, replace);
  block.statements = block.statements.filter((_, index) => !moved.has(index));
}

function spoils(statement: Statement, variable: number, value: Expression, module: Module): boolean {
  const target = targetOf(statement);
  if (target && ((isVariable(target) && target.index === variable) || dependsOn(value, target))) return true;
  if (statement.kind === 'store') return contains(value, ({ kind }) => kind === 'load');
  return (
    statement.kind === 'invoke' &&
    contains(
      value,
      (node) =>
        node.kind === 'load' ||
        (node.kind === 'place' && node.segment === 'static' && mayWriteStatic(statement, node.index, module)),
    )
  );
}
