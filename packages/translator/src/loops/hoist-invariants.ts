// Works out before a loop what is the same in each trip. None of it reads memory, so none of it can fault.
import { type Expression, isVariable, type Statement } from '../ir/ir';
import { expressionOf, isSum, sumOf } from '../ir/sums';
import { countNodes, mapBlock, mapChildren, mapOperands, operandsOf, targetOf } from '../ir/walk';
import type { Trip } from './loop';
import { type Preheader, withoutRanges } from './preheader';

/** Moves whole statements. @param isLiveAtTop whether a variable may be read in a trip, or after it, before it is written. */
export function hoistStatements(
  trip: Trip,
  preheader: Preheader,
  isLiveAtTop: (variable: number) => boolean,
): void {
  const staysIn = (statement: Statement): boolean => {
    const target = targetOf(statement);
    const isPure =
      statement.kind === 'assign' ||
      (statement.kind === 'invoke' && trip.module.arithmetic.has(statement.callee));
    if (!isPure || !isVariable(target) || !trip.isWrittenOnce(target) || isLiveAtTop(target.index))
      return true;
    if (!operandsOf(statement).every((operand) => trip.isInvariant(operand))) return true;
    preheader.add(mapOperands(statement, withoutRanges));
    trip.forgetWrite(target);
    return false;
  };
  for (const block of trip.certain) block.statements = block.statements.filter(staysIn);
}

export function hoistExpressions(trip: Trip, preheader: Preheader): void {
  const hoist = (node: Expression): Expression => {
    if (isCheap(node)) return node;
    if (trip.isInvariant(node)) return preheader.hold(node);
    if (!isSum(node)) return mapChildren(node, hoist);

    const { terms, offset } = sumOf(node);
    const fixed = terms.filter(({ value }) => trip.isInvariant(value));
    const changing = terms
      .filter((term) => !fixed.includes(term))
      .map((term) => ({ ...term, value: hoist(term.value) }));
    const part = expressionOf({ terms: fixed, offset });
    if (fixed.length === 0 || countNodes(part) < 3)
      return expressionOf({ terms: [...changing, ...fixed], offset });
    return expressionOf({
      terms: [...changing, { value: preheader.hold(part), isSubtracted: false }],
      offset: 0,
    });
  };
  for (const block of trip.certain) mapBlock(block, hoist);
}

/** The selector gets these for little more than a variable costs. */
function isCheap(node: Expression): boolean {
  const isOffset = node.kind === 'binary' && node.operator === 'add' && node.right.kind === 'constant';
  return countNodes(node) <= (isOffset ? 3 : 2);
}
