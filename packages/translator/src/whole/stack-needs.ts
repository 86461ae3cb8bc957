import { graphOf } from '../analysis/liveness';
import type { Block, Procedure, Statement, Terminator } from '../ir/ir';
import { visitOperands } from '../ir/walk';

/** Only a loop that pops more than it pushes needs more than this across a label. */
const MOST_CARRIED = 256;

/**
 * For each block in stack form, how many values from the top of the stack are still to be used. Paths may
 * differ below that. There is no answer if the function can pop what it has not pushed.
 */
export function stackNeeds(procedure: Procedure): number[] | undefined {
  const { predecessors } = graphOf(procedure);
  const effects = procedure.blocks.map(effectOf);
  const needs = effects.map(({ deepest }) => deepest);
  const pending = [...needs.keys()].filter((index) => needs[index] > 0);
  for (let index = pending.pop(); index !== undefined; index = pending.pop()) {
    if (index === 0 || needs[index] > MOST_CARRIED) return undefined;
    for (const before of predecessors[index]) {
      const need = needs[index] - effects[before].growth;
      if (need <= needs[before]) continue;
      needs[before] = need;
      pending.push(before);
    }
  }
  return needs;
}

function effectOf({ statements, terminator }: Block): { growth: number; deepest: number } {
  let [growth, deepest] = [0, 0];
  const apply = (step: Statement | Terminator): void => {
    visitOperands(step, (node) => (growth -= node.kind === 'pop' ? 1 : 0));
    deepest = Math.max(deepest, -growth);
    if (step.kind === 'call')
      deepest = Math.max(deepest, -(growth += step.pushes.length - step.argumentCount));
    if (step.kind === 'call' || step.kind === 'push') growth++;
  };
  statements.forEach(apply);
  apply(terminator);
  return { growth, deepest };
}
