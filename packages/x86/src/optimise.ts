import { instructionsOf, type Procedure } from './ir';
import { dropDead } from './passes/drop-dead';
import { inline, templateOf } from './passes/inline';
import { numberValues } from './passes/number-values';
import { tidyBlocks } from './passes/tidy-blocks';

export type Level = 0 | 1 | 2 | 's';

const PASSES = [tidyBlocks, dropDead, numberValues, tidyBlocks, numberValues, dropDead, tidyBlocks];
const INLINING_ROUNDS = 2;

/** @param roots the symbols that are used from outside the procedures. */
export function optimise(
  procedures: readonly Procedure[],
  roots: Iterable<string>,
  level: Level,
): readonly Procedure[] {
  const simplify = (procedure: Procedure): void => PASSES.forEach((pass) => pass(procedure));
  if (level === 0) {
    for (const procedure of procedures) {
      tidyBlocks(procedure);
      dropDead(procedure, true);
    }
    return procedures;
  }
  procedures.forEach(simplify);
  for (let round = 0; level === 2 && round < INLINING_ROUNDS; round++) {
    const templates = new Map(procedures.map((procedure) => [procedure.symbol, templateOf(procedure)]));
    for (const procedure of procedures) if (inline(procedure, templates)) simplify(procedure);
  }
  return stillCalled(procedures, roots);
}

function stillCalled(procedures: readonly Procedure[], roots: Iterable<string>): Procedure[] {
  const bySymbol = new Map(procedures.map((procedure) => [procedure.symbol, procedure]));
  const called = new Set(roots);
  for (const symbol of called) {
    const procedure = bySymbol.get(symbol);
    for (const instruction of procedure ? instructionsOf(procedure) : [])
      if (instruction.op === 'call') called.add(instruction.callee);
  }
  return procedures.filter(({ symbol }) => called.has(symbol));
}
