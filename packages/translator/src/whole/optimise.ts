// The whole-program passes, in order.
import { estimateWeights, TRIPS } from '../analysis/weights';
import type { Block, Procedure } from '../ir/ir';
import type { Module } from '../ir/module';
import { copyTests } from '../passes/copy-tests';
import { dropDeadCode } from '../passes/dead-code';
import { dropDeadStores } from '../passes/dead-stores';
import { inline } from '../passes/inline';
import { mergeBlocks } from '../passes/merge-blocks';
import { cutAfterNeverReturning } from '../passes/never-returning';
import { propagateCopies } from '../passes/propagate-copies';
import { propagateRanges } from '../passes/propagate-ranges';
import { DIVIDE, MULTIPLY, reduceMath } from '../passes/reduce-math';
import { rotateLoops } from '../passes/rotate-loops';
import { shareRanges } from '../passes/share-ranges';
import { splitVariables } from '../passes/split-variables';
import { substitute } from '../passes/substitute';
import { tabulate } from '../passes/tabulate';
import { threadJumps } from '../passes/thread-jumps';
import { trimSignatures } from '../passes/trim-signatures';

export interface Strategy {
  /** Code whose weight is below this is made small, and the rest fast. */
  readonly coldBelow: number;
  /** `Math` is known to multiply and divide correctly. */
  readonly standardMath: boolean;
  /** Called after each step, to check it. */
  readonly inspect?: (module: Module) => void;
}

const SIMPLIFY: readonly ((procedure: Procedure, module: Module) => void)[] = [
  threadJumps,
  mergeBlocks,
  splitVariables,
  propagateCopies,
  dropDeadCode,
  substitute,
  dropDeadCode,
  propagateRanges,
  dropDeadCode,
  threadJumps,
  mergeBlocks,
];

/** A string literal is a run of these, and a table adds little to what each costs anyway. */
const APPEND_CHAR = 'String.appendChar';

export function optimiseWhole(module: Module, { coldBelow, standardMath, inspect }: Strategy): void {
  let weights = new Map<Block, number>();
  const weightOf = (block: Block): number => weights.get(block) ?? 0;
  const isWarm = (block: Block): boolean => weightOf(block) >= Math.max(coldBelow, 1);
  const isHot = (block: Block): boolean => weightOf(block) >= Math.max(coldBelow, TRIPS);
  const simplify = (procedure: Procedure): void => {
    module.stale.delete(procedure);
    for (const pass of SIMPLIFY) pass(procedure, module);
  };
  const step = (pass: (module: Module) => void): void => {
    pass(module);
    module.dropUncalled();
    inspect?.(module);
  };
  const settle = (): void => step(() => module.stale.forEach(simplify));
  // Until no more constants can reach them, these keep their calls and their parameters.
  const math = standardMath ? [MULTIPLY, DIVIDE] : [];
  const pinned = new Set([...module.watched, ...math]);
  const reduce = (): void => void (standardMath && step(() => reduceMath(module, isWarm, isHot)));
  const sizeWorthCopying = (weight: number): number =>
    weight < Math.max(coldBelow, TRIPS) ? 0 : Math.min(100, 10 * Math.log2(weight));

  step(cutAfterNeverReturning);
  settle();
  for (let round = 0; round < 2; round++) {
    weights = estimateWeights(module);
    reduce();
    step(() => trimSignatures(module, new Set(math)));
    step(() => inline(module, { weights, sizeWorthCopying, pinned, simplify }));
    step(cutAfterNeverReturning);
    step(shareRanges);
    settle();
  }
  step(() => trimSignatures(module, new Set()));
  settle();
  weights = estimateWeights(module);
  step(() =>
    tabulate(
      module,
      (block, statement) =>
        weightOf(block) < coldBelow || (statement.kind === 'invoke' && statement.callee === APPEND_CHAR),
    ),
  );
  weights = estimateWeights(module);
  step(() => {
    for (const procedure of module.procedures.values()) {
      copyTests(procedure, isHot);
      [threadJumps, dropDeadStores, rotateLoops].forEach((pass) => pass(procedure));
    }
  });
}
