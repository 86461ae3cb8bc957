// Moves a loop's test below its body, so that a trip takes one jump and not two. Only the order of blocks changes.
import { type Block, type Procedure, successorsOf } from '../ir/ir';

export function rotateLoops(procedure: Procedure): void {
  const { blocks } = procedure;
  const positions = new Map(blocks.map((block, index) => [block, index]));
  const testAfter = new Map<Block, Block>();

  blocks.forEach((test, index) => {
    if (index === 0 || test.terminator.kind !== 'branch') return;
    const successors = successorsOf(test);
    const exit = successors.find((block) => block !== blocks[index + 1]);
    const exitIndex = (exit && positions.get(exit)) ?? 0;
    if (!successors.includes(blocks[index + 1]) || exitIndex <= index + 1) return;
    const bottom = blocks[exitIndex - 1];
    if (bottom.terminator.kind === 'goto' && bottom.terminator.target === test) testAfter.set(bottom, test);
  });

  const moved = new Set(testAfter.values());
  procedure.blocks = blocks.flatMap((block) => {
    const test = testAfter.get(block);
    return moved.has(block) ? [] : test ? [block, test] : [block];
  });
}
