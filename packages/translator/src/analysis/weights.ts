import { ENTRY_FUNCTION } from '@n2t/vm';
import { type Block, invokesIn } from '../ir/ir';
import type { Module } from '../ir/module';
import { callGraph } from './call-graph';
import { graphOf } from './liveness';
import { loopDepths } from './loops';

/** A loop, and a recursion, are each guessed to go round this many times. */
export const TRIPS = 8;
const HEAVIEST = TRIPS ** 8;

/** A guess at how often each block runs. Start-up code has 1, and what leads only to `Sys.error` has 0. */
export function estimateWeights(module: Module): Map<Block, number> {
  const weights = new Map<Block, number>();
  const calls = new Map([[ENTRY_FUNCTION, 1]]);
  const isError = (callee: string): boolean => callee === 'Sys.error';
  const { groups, recursive } = callGraph(module, isError);

  for (const group of groups.toReversed()) {
    const recurs = recursive.has(group[0]);
    const entries = group.reduce((sum, name) => sum + (calls.get(name) ?? 0), 0) * (recurs ? TRIPS : 1);
    for (const procedure of group.map((name) => module.get(name))) {
      loopDepths(graphOf(procedure).successors, 4).forEach((depth, index) => {
        const block = procedure.blocks[index];
        const callees = invokesIn(block).map(({ callee }) => callee);
        const weight = callees.some(isError) ? 0 : Math.min(entries * TRIPS ** depth, HEAVIEST);
        weights.set(block, weight);
        for (const callee of callees) calls.set(callee, (calls.get(callee) ?? 0) + weight);
      });
    }
  }
  return weights;
}
