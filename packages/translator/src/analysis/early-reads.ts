import { ENTRY_FUNCTION } from '@n2t/vm';
import type { Expression, Procedure } from '../ir/ir';
import type { Module } from '../ir/module';
import { visitOperands } from '../ir/walk';
import { callGraph } from './call-graph';
import { graphOf } from './liveness';

/** Sets of statics, with a bit for each. */
interface Summary {
  /** Those that it may read before it has written them; and those that it has surely written when it returns. */
  readonly early: bigint;
  readonly written: bigint;
}

const ALL = -1n;

/** Of these statics, those that the program may read before it has written them. */
export function findEarlyReads(module: Module, statics: readonly number[]): Set<number> {
  const bits = new Map(statics.map((index, position) => [index, 1n << BigInt(position)]));
  const summaries = new Map<string, Summary>();
  for (const group of statics.length > 0 ? callGraph(module, () => false).groups : []) {
    // Within a recursion, a call is taken to write nothing, and to read whatever any of them reads early.
    const found = group.map((name) => summarise(module.get(name), bits, summaries));
    const early = found.reduce((all, each) => all | each.early, 0n);
    group.forEach((name, index) => summaries.set(name, { early, written: found[index].written }));
  }
  const early = summaries.get(ENTRY_FUNCTION)?.early ?? 0n;
  return new Set(statics.filter((index) => early & (bits.get(index) ?? 0n)));
}

function summarise(
  procedure: Procedure,
  bits: ReadonlyMap<number, bigint>,
  summaries: ReadonlyMap<string, Summary>,
): Summary {
  const { successors } = graphOf(procedure);
  const atStart = procedure.blocks.map((_, index) => (index === 0 ? 0n : ALL));
  let [early, atReturn, written] = [0n, ALL, 0n];
  const read = (node: Expression): void => {
    if (node.kind === 'place' && node.segment === 'static') early |= (bits.get(node.index) ?? 0n) & ~written;
  };
  for (let isSettled = false; !isSettled;) {
    isSettled = true;
    procedure.blocks.forEach(({ statements, terminator }, index) => {
      written = atStart[index];
      for (const statement of statements) {
        visitOperands(statement, read);
        const called = statement.kind === 'invoke' ? summaries.get(statement.callee) : undefined;
        if (called) [early, written] = [early | (called.early & ~written), written | called.written];
        if (statement.kind === 'assign' && statement.place.segment === 'static')
          written |= bits.get(statement.place.index) ?? 0n;
      }
      visitOperands(terminator, read);
      if (terminator.kind === 'return') atReturn &= written;
      for (const next of successors[index]) {
        isSettled &&= next > index || (atStart[next] & written) === atStart[next];
        atStart[next] &= written;
      }
    });
  }
  return { early, written: atReturn };
}
