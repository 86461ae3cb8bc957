// Replaces a variable by the one that it copies, where each has a single write. That write comes before every read.
// A static will do too, if nothing can write it while the procedure runs.
import { mayWriteStatic } from '../analysis/side-effects';
import { type Expression, isVariable, type Place, type Procedure } from '../ir/ir';
import type { Module } from '../ir/module';
import { rewriteBlock, targetOf } from '../ir/walk';
import { memoise } from '../memoise';

export function propagateCopies({ blocks, parameters, variableCount }: Procedure, module: Module): void {
  const statements = blocks.flatMap((block) => block.statements);
  const writes = new Uint32Array(variableCount);
  for (const target of [...parameters, ...statements.map(targetOf)])
    if (isVariable(target)) writes[target.index]++;

  const isSteady = memoise(
    (index: number) => !statements.some((statement) => mayWriteStatic(statement, index, module)),
  );
  const originals = new Map<number, Place>();
  for (const statement of statements) {
    if (statement.kind !== 'assign') continue;
    const { place, value } = statement;
    if (isVariable(place) && writes[place.index] === 1 && value.kind === 'place') {
      if (!isVariable(value) && isSteady(value.index)) originals.set(place.index, value);
      if (isVariable(value) && writes[value.index] === 1 && place.index !== value.index)
        originals.set(place.index, originals.get(value.index) ?? value);
    }
  }
  if (originals.size === 0) return;
  const replace = (node: Expression): Expression => {
    const original = isVariable(node) && originals.get(node.index);
    return original ? { ...original, range: node.range } : node;
  };
  for (const block of blocks) rewriteBlock(block, replace);
}
