// Moves `p = p + 1` down to just before the statement that uses p, where one instruction can move p and point A at it.
import { samePlace } from '../ir/effects';
import { type Assign, isVariable, type Procedure, type Statement } from '../ir/ir';
import { contains, operandsOf, targetOf } from '../ir/walk';

/** Bounds the work for each statement. */
const FURTHEST = 24;

export function sinkSteps({ blocks }: Procedure): void {
  for (const { statements } of blocks)
    for (let index = statements.length - 2; index >= 0; index--) {
      const step = statements[index];
      if (!isStep(step) || !isVariable(step.place)) continue;
      const { place } = step;
      const later = statements.slice(index + 1, index + 1 + FURTHEST);
      const uses = (statement: Statement): boolean =>
        [...operandsOf(statement), targetOf(statement)].some(
          (each) => each && contains(each, (node) => samePlace(node, place)),
        );
      let distance = later.findIndex(uses);
      if (distance <= 0 || isStep(later[distance])) continue;
      // The pointer that is stored through moves last, after the value has been read.
      const user = later[distance];
      if (!(user.kind === 'store' && samePlace(user.address, place)))
        while (distance > 0 && isStep(later[distance - 1])) distance--;
      statements.splice(index, distance + 1, ...later.slice(0, distance), step);
    }
}

/** It adds or takes one, in place. */
export function isStep(statement: Statement): statement is Assign & { step?: true } {
  if (statement.kind !== 'assign' || statement.value.kind !== 'binary') return false;
  const { operator, left, right } = statement.value;
  return (
    operator === 'add' &&
    samePlace(left, statement.place) &&
    right.kind === 'constant' &&
    Math.abs(right.value) === 1
  );
}
