import { countUses, type Instruction, isCall, isTemp, type Procedure } from '../ir';

/** Drops what computes a value that is never read, and lets an instruction write straight to where its value is moved. */
export function dropDead(procedure: Procedure): void {
  const { reads } = countUses(procedure);
  for (const block of procedure.blocks.toReversed()) {
    const kept: Instruction[] = [];
    for (const instruction of block.instructions.toReversed()) {
      const { results, operands } = instruction;
      const following = kept.at(-1);
      if (results.length > 0 && !isCall(instruction) && reads[results[0].id] === 0) {
        for (const operand of operands) if (isTemp(operand)) reads[operand.id]--;
        continue;
      }
      if (
        results.length === 1 &&
        reads[results[0].id] === 1 &&
        following?.op === 'move' &&
        following.operands[0] === results[0]
      ) {
        instruction.results = following.results;
        kept.pop();
      }
      kept.push(instruction);
    }
    block.instructions = kept.reverse();
  }
}
