// Gives each variable of a procedure a slot in its frame. Variables that are never live together share one, and a
// copy's two sides do where they can, which makes the copy vanish.
import { liveness, liveOut } from '../analysis/liveness';
import { UnionFind } from '../analysis/union-find';
import { type Block, type Expression, type Invoke, isVariable, type Procedure } from '../ir/ir';
import { targetOf, visitOperands } from '../ir/walk';

export interface Slots {
  /** By variable, from 0. */
  readonly slotOf: readonly number[];
  readonly size: number;
  /** The variables that must outlast each call that may come back to this procedure. */
  readonly saved: ReadonlyMap<Invoke, readonly number[]>;
}

export function assignSlots(
  procedure: Procedure,
  weights: ReadonlyMap<Block, number>,
  mayReenter: (invoke: Invoke) => boolean,
): Slots {
  const { blocks, parameters, variableCount } = procedure;
  const live = liveness(procedure);
  const rivals = Array.from({ length: variableCount }, () => new Set<number>());
  const oppose = (a: number, b: number): void => {
    if (a === b) return;
    rivals[a].add(b);
    rivals[b].add(a);
  };
  const copies: { to: number; from: number; weight: number }[] = [];
  const saved = new Map<Invoke, number[]>();

  for (const first of parameters) for (const second of parameters) oppose(first.index, second.index);
  blocks.forEach((block, index) => {
    const alive = liveOut(live, index);
    const read = (node: Expression): void => void (isVariable(node) && alive.add(node.index));
    visitOperands(block.terminator, read);
    for (const statement of block.statements.toReversed()) {
      const target = targetOf(statement);
      if (isVariable(target)) {
        const from = statement.kind === 'assign' && isVariable(statement.value) ? statement.value.index : -1;
        if (from >= 0) copies.push({ to: target.index, from, weight: weights.get(block) ?? 0 });
        alive.delete(target.index);
        for (const other of alive) if (other !== from) oppose(target.index, other);
      }
      if (statement.kind === 'invoke' && mayReenter(statement)) saved.set(statement, [...alive]);
      visitOperands(statement, read);
    }
  });

  const groups = new UnionFind(variableCount);
  for (const copy of copies.sort((a, b) => b.weight - a.weight)) {
    const [kept, other] = [groups.find(copy.to), groups.find(copy.from)].sort(
      (a, b) => rivals[b].size - rivals[a].size,
    );
    if (kept === other || rivals[kept].has(other)) continue;
    groups.join(kept, other);
    for (const rival of rivals[other]) oppose(kept, groups.find(rival));
  }

  const colours = new Map<number, number>();
  const slotOf = rivals.map((_, variable) => {
    const group = groups.find(variable);
    if (!colours.has(group)) {
      const taken = new Set([...rivals[group]].map((rival) => colours.get(groups.find(rival))));
      let colour = 0;
      while (taken.has(colour)) colour++;
      colours.set(group, colour);
    }
    return colours.get(group) ?? 0;
  });
  return { slotOf, size: slotOf.reduce((size, slot) => Math.max(size, slot + 1), 0), saved };
}
