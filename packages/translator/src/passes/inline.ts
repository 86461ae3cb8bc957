// Puts a copy of a procedure in place of a call, callees first.
import type { Span } from '@n2t/source';
import { callGraph } from '../analysis/call-graph';
import {
  assign,
  type Block,
  type Expression,
  type Invoke,
  invokesIn,
  isVariable,
  newVariable,
  type Place,
  type Procedure,
  type Statement,
} from '../ir/ir';
import { type Module, nameOf } from '../ir/module';
import { inlinedAt } from '../ir/origin';
import { mapTargets, rewriteBlock, sizeOfBlocks } from '../ir/walk';
import { memoise } from '../memoise';

/** A procedure that is called once is left as it is beyond this: its call is then just two jumps, and it keeps its name. */
const LARGEST_CALLED_ONCE = { fast: 80, small: 500 };
/** Without its arguments. A procedure that is no larger than its call is always inlined. */
const SIZE_OF_CALL = 7;
/** The passes take more than linear time in a procedure, so none is made much larger than this. */
const LARGEST_CALLER = 2500;

export interface InlinePolicy {
  readonly weights: ReadonlyMap<Block, number>;
  /** The largest procedure that is worth copying to a call of this weight, for speed. */
  sizeWorthCopying(weight: number): number;
  readonly isForSize: boolean;
  readonly pinned: ReadonlySet<string>;
  /** Tidies a caller, so that its true size is known before it is itself copied. */
  simplify(procedure: Procedure): void;
}

export function inline(module: Module, policy: InlinePolicy): void {
  const { groups, recursive } = callGraph(module);
  const callCounts = new Map([...module.callSites()].map(([name, sites]) => [name, sites.length]));
  const sizes = new Map(
    [...module.procedures.values()].map((procedure) => [procedure, sizeOfBlocks(procedure.blocks)]),
  );

  for (const caller of groups.flat().map((name) => module.get(name))) {
    let callerSize = sizes.get(caller) ?? 0;
    const isWorthInlining = (invoke: Invoke, weight: number): boolean => {
      const callee = module.get(invoke.callee);
      if (callee === caller || recursive.has(invoke.callee) || policy.pinned.has(invoke.callee)) return false;
      // One copy of a jump table keeps a call's cost the same however many classes there are.
      if (callee.blocks.some(({ terminator }) => terminator.kind === 'switch')) return false;
      const size = sizes.get(callee) ?? 0;
      if (size <= SIZE_OF_CALL + 2 * invoke.arguments.length) return true;
      const once = callCounts.get(invoke.callee) === 1;
      const largest = Math.max(
        once ? LARGEST_CALLED_ONCE[policy.isForSize ? 'small' : 'fast'] : 0,
        policy.sizeWorthCopying(weight),
      );
      if (size > largest || callerSize + size > LARGEST_CALLER) return false;
      callerSize += size;
      return true;
    };

    const blockCount = caller.blocks.length;
    caller.blocks = caller.blocks.flatMap((block) => {
      const weight = policy.weights.get(block) ?? 0;
      return expand(block, caller, (invoke) => {
        if (!isWorthInlining(invoke, weight)) return undefined;
        const callee = module.get(invoke.callee);
        callCounts.set(invoke.callee, (callCounts.get(invoke.callee) ?? 0) - 1);
        if (callCounts.get(invoke.callee) !== 0) {
          for (const inner of callee.blocks.flatMap(invokesIn))
            callCounts.set(inner.callee, (callCounts.get(inner.callee) ?? 0) + 1);
        }
        return callee;
      });
    });
    if (caller.blocks.length === blockCount) continue;
    policy.simplify(caller);
    sizes.set(caller, sizeOfBlocks(caller.blocks));
  }
}

/** A block cut at each call that `choose` gives a procedure for, with a copy of that in between. */
function expand(block: Block, caller: Procedure, choose: (invoke: Invoke) => Procedure | undefined): Block[] {
  const { statements, terminator } = block;
  const blocks = [block];
  let current = block;
  current.statements = [];
  for (const statement of statements) {
    const callee = statement.kind === 'invoke' && choose(statement);
    if (!callee) {
      current.statements.push(statement);
      continue;
    }
    const after: Block = { label: undefined, statements: [], terminator };
    const copy = copyInto(caller, callee, statement, after);
    current.terminator = { kind: 'goto', target: copy[0], origin: statement.origin };
    blocks.push(...copy, (current = after));
  }
  return blocks;
}

function copyInto(caller: Procedure, callee: Procedure, invoke: Invoke, after: Block): Block[] {
  const firstVariable = caller.variableCount;
  caller.variableCount += callee.variableCount;
  const moved = memoise((origin: Span) => inlinedAt(origin, nameOf(callee), invoke.origin));
  const relocate = <Step extends { origin: Span }>(step: Step): Step => ({
    ...step,
    origin: moved(step.origin),
  });
  const rename = (place: Place): Place =>
    isVariable(place) ? { ...place, index: place.index + firstVariable } : place;
  const copyNode = (node: Expression): Expression =>
    node.kind === 'place' ? rename(node) : node.kind === 'load' ? relocate(node) : node;
  const copyOf = memoise((block: Block): Block => ({
    label: block.label,
    statements: block.statements.map(relocate),
    terminator: relocate(block.terminator),
  }));

  const blocks = callee.blocks.map(copyOf);
  for (const block of blocks) {
    rewriteBlock(block, copyNode, rename);
    const terminator = mapTargets(block.terminator, copyOf);
    if (terminator.kind === 'return' && terminator.value) {
      block.statements.push(assign(invoke.place ?? newVariable(caller), terminator.value, terminator.origin));
    }
    block.terminator =
      terminator.kind === 'return' ? { kind: 'goto', target: after, origin: terminator.origin } : terminator;
  }
  const passing: Statement[] = callee.parameters.map((parameter, index) =>
    assign(rename(parameter), invoke.arguments[index], invoke.origin),
  );
  blocks[0].statements = [...passing, ...blocks[0].statements];
  return blocks;
}
