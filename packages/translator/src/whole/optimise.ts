// The whole-program passes, in order.
import { findSideEffects } from '../analysis/side-effects';
import type { Procedure } from '../ir/ir';
import type { Module } from '../ir/module';
import { optimiseLoops } from '../loops/optimise-loops';
import { unrollFully } from '../loops/unroll-fully';
import { unrollPartly } from '../loops/unroll-partly';
import { DIVIDE, MULTIPLY, reduceMath, speedUpMultiply } from '../math/reduce-math';
import { copyTests } from '../passes/copy-tests';
import { dropDeadCode } from '../passes/dead-code';
import { dropDeadStores } from '../passes/dead-stores';
import { inline } from '../passes/inline';
import { mergeBlocks } from '../passes/merge-blocks';
import { cutAfterNeverReturning } from '../passes/never-returning';
import { orderSums } from '../passes/order-sums';
import { propagateCopies } from '../passes/propagate-copies';
import { propagateRanges } from '../passes/propagate-ranges';
import { rotateLoops } from '../passes/rotate-loops';
import { shareAddresses } from '../passes/share-addresses';
import { shareRanges } from '../passes/share-ranges';
import { sinkSteps } from '../passes/sink-steps';
import { splitVariables } from '../passes/split-variables';
import { substitute } from '../passes/substitute';
import { tabulate } from '../tables/tabulate';
import { threadJumps } from '../passes/thread-jumps';
import { trimSignatures } from '../passes/trim-signatures';
import { Heat } from './heat';

export interface Strategy {
  /** Code whose weight is below this is made small, and the rest fast. */
  readonly coldBelow: number;
  /** `Math` is known to multiply and divide correctly. */
  readonly standardMath: boolean;
  /** Called after each step, to check it. */
  readonly inspect?: (module: Module) => void;
}

/** What the steps share. */
interface Context {
  readonly heat: Heat;
  /** The functions of `Math` that may be replaced. Until no more constants can reach them, they keep their calls. */
  readonly math: ReadonlySet<string>;
}

type Step = (module: Module, context: Context) => void;

const ROUND: readonly Step[] = [
  weigh,
  reduceConstantMath,
  trimSignaturesButMath,
  inlineCalls,
  cutAfterNeverReturning,
  shareRanges,
  findSideEffects,
  simplifyChanged,
];

const STEPS: readonly Step[] = [
  cutAfterNeverReturning,
  simplifyChanged,
  ...ROUND,
  ...ROUND,
  weigh,
  replaceMultiply,
  trimAllSignatures,
  dropUnusedReads,
  simplifyChanged,
  weigh,
  tabulateColdCode,
  findSideEffects,
  improveLoops,
  weigh,
  shapeLoops,
];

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

export function optimiseWhole(module: Module, { coldBelow, standardMath, inspect }: Strategy): void {
  const context = { heat: new Heat(coldBelow), math: new Set(standardMath ? [MULTIPLY, DIVIDE] : []) };
  if (standardMath) module.arithmetic.add(MULTIPLY);
  for (const step of STEPS) {
    step(module, context);
    module.dropUncalled();
    inspect?.(module);
  }
}

function weigh(module: Module, { heat }: Context): void {
  heat.estimate(module);
}

function reduceConstantMath(module: Module, { heat, math }: Context): void {
  if (math.size > 0) reduceMath(module, heat.isWarm, heat.isHot);
}

function replaceMultiply(module: Module, { heat, math }: Context): void {
  if (math.size > 0) speedUpMultiply(module, heat.isHot);
}

function trimSignaturesButMath(module: Module, { math }: Context): void {
  trimSignatures(module, math);
}

function trimAllSignatures(module: Module): void {
  trimSignatures(module, new Set());
}

function dropUnusedReads(module: Module): void {
  module.addressesAreKnown = true;
  for (const procedure of module.procedures.values()) dropDeadCode(procedure, module);
}

function inlineCalls(
  module: Module,
  { heat: { weights, sizeWorthCopying, isForSize }, math }: Context,
): void {
  const pinned = new Set([...module.watched, ...math]);
  inline(module, {
    weights,
    sizeWorthCopying,
    isForSize,
    pinned,
    simplify: (procedure) => simplify(procedure, module),
  });
}

function simplifyChanged(module: Module): void {
  for (const procedure of module.stale) simplify(procedure, module);
}

function simplify(procedure: Procedure, module: Module): void {
  module.stale.delete(procedure);
  for (const pass of SIMPLIFY) pass(procedure, module);
}

function tabulateColdCode(module: Module, { heat }: Context): void {
  tabulate(module, heat.isCold);
}

function improveLoops(module: Module, { heat }: Context): void {
  for (const procedure of module.procedures.values()) {
    if (unrollFully(procedure, module, heat.isVeryHot)) simplify(procedure, module);
    if (optimiseLoops(procedure, module, heat.isHot)) simplify(procedure, module);
  }
}

function shapeLoops(module: Module, { heat }: Context): void {
  for (const procedure of module.procedures.values()) {
    shareAddresses(procedure, module);
    copyTests(procedure, heat.isHot);
    unrollPartly(procedure, heat.isHot);
    for (const pass of [threadJumps, dropDeadStores, rotateLoops, orderSums, sinkSteps]) pass(procedure);
  }
}
