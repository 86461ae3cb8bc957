// Joins a block to the one before it where that is the only way in, and drops a branch that goes one way.
import { graphOf } from '../analysis/liveness';
import { isKeyboardRead } from '../ir/effects';
import type { Block, Procedure } from '../ir/ir';
import { contains } from '../ir/walk';

export function mergeBlocks(procedure: Procedure): void {
  for (const block of procedure.blocks) {
    const { terminator } = block;
    if (
      terminator.kind === 'branch' &&
      terminator.ifTrue === terminator.ifFalse &&
      !contains(terminator.condition, isKeyboardRead)
    ) {
      block.terminator = { kind: 'goto', target: terminator.ifTrue, origin: terminator.origin };
    }
  }
  const { positions, predecessors } = graphOf(procedure);
  const absorbed = new Set<Block>();
  for (const block of procedure.blocks) {
    while (!absorbed.has(block) && block.terminator.kind === 'goto') {
      const next = block.terminator.target;
      if (next === block || predecessors[positions.get(next) ?? 0].length !== 1) break;
      for (const statement of next.statements) block.statements.push(statement);
      block.terminator = next.terminator;
      absorbed.add(next);
    }
  }
  procedure.blocks = procedure.blocks.filter((block) => !absorbed.has(block));
}
