// Sends each jump straight to where it ends up, and drops the blocks that nothing reaches. Loops are all kept.
import { type Block, type Procedure, successorsOf } from '../ir/ir';
import { mapTargets } from '../ir/walk';

export function threadJumps(procedure: Procedure): void {
  const destinations = new Map<Block, Block>();
  const destinationOf = (start: Block): Block => {
    const passed = new Set<Block>();
    let block = start;
    while (
      !destinations.has(block) &&
      !passed.has(block) &&
      block.statements.length === 0 &&
      block.terminator.kind === 'goto'
    ) {
      passed.add(block);
      block = block.terminator.target;
    }
    const destination = destinations.get(block) ?? block;
    for (const each of passed) destinations.set(each, destination);
    return destination;
  };

  const reached = new Set([procedure.blocks[0]]);
  for (const block of reached) {
    block.terminator = mapTargets(block.terminator, destinationOf);
    for (const successor of successorsOf(block)) reached.add(successor);
  }
  procedure.blocks = procedure.blocks.filter((block) => reached.has(block));
}
