// Puts a copy of a small test or return in place of a jump to it. A loop is then tested at its bottom.
import type { Block, Procedure } from '../ir/ir';
import { visitOperands } from '../ir/walk';

const LARGEST_COPIED = 12;

export function copyTests({ blocks }: Procedure, isHot: (block: Block) => boolean): void {
  blocks.forEach((block, index) => {
    if (block.terminator.kind !== 'goto') return;
    const { target } = block.terminator;
    const { kind } = target.terminator;
    if (
      target === blocks[index + 1] ||
      target.statements.length > 0 ||
      (kind !== 'branch' && kind !== 'return')
    )
      return;
    let size = 0;
    visitOperands(target.terminator, () => size++);
    const savesAJump =
      target.terminator.kind !== 'branch' ||
      [target.terminator.ifTrue, target.terminator.ifFalse].includes(blocks[index + 1]);
    if (savesAJump && size <= LARGEST_COPIED && isHot(block)) block.terminator = target.terminator;
  });
}
