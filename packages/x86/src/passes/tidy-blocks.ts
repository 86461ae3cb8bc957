import { forwardOrder, predecessorsOf } from '../graph';
import type { Block, Procedure } from '../ir';

/** Skips blocks that only jump, drops those that nothing reaches, joins those in a row, and puts cold ones last. */
export function tidyBlocks(procedure: Procedure): void {
  for (const block of procedure.blocks) block.next = block.next.map(destinationOf);
  const reached = new Set(forwardOrder(procedure));
  procedure.blocks = procedure.blocks.filter((block) => reached.has(block));

  const predecessors = predecessorsOf(procedure);
  const joined = new Set<Block>();
  for (const block of procedure.blocks) {
    while (!joined.has(block) && block.next.length === 1 && predecessors(block.next[0]).length === 1) {
      const [next] = block.next;
      block.instructions.pop();
      for (const instruction of next.instructions) block.instructions.push(instruction);
      block.next = next.next;
      joined.add(next);
    }
  }
  const kept = procedure.blocks.filter((block) => !joined.has(block));
  procedure.blocks = [...kept.filter(({ isCold }) => !isCold), ...kept.filter(({ isCold }) => isCold)];
}

/** An endless loop may be made of jumps alone. */
function destinationOf(start: Block): Block {
  const passed = new Set<Block>();
  let block = start;
  for (; block.instructions[0].op === 'jump' && !passed.has(block); block = block.next[0]) passed.add(block);
  for (const each of passed) each.next = [block];
  return block;
}
