import { type Block, isVariable, type Procedure, successorsOf } from '../ir/ir';
import { targetOf, visitOperands } from '../ir/walk';

/** Blocks by their positions in the procedure. */
export interface Graph {
  readonly positions: ReadonlyMap<Block, number>;
  readonly successors: readonly (readonly number[])[];
  readonly predecessors: readonly (readonly number[])[];
}

export interface Liveness extends Graph {
  /** For each block, the variables that may be read from its start on before they are written. */
  readonly liveIn: readonly (readonly number[])[];
}

export function graphOf({ blocks }: Procedure): Graph {
  const positions = new Map<Block, number>();
  blocks.forEach((block, index) => positions.set(block, index));
  const successors = blocks.map((block) => successorsOf(block).map((next) => positions.get(next) ?? 0));
  const predecessors = blocks.map((): number[] => []);
  successors.forEach((targets, index) => targets.forEach((target) => predecessors[target].push(index)));
  return { positions, successors, predecessors };
}

/** Each variable is followed back from its reads, so the work is the sum of the live ranges. */
export function liveness(procedure: Procedure): Liveness {
  const { blocks, variableCount } = procedure;
  const graph = graphOf(procedure);
  const readers = new Map<number, number[]>();
  const writers = new Map<number, number[]>();
  const note = (lists: Map<number, number[]>, variable: number, block: number): void => {
    const list = lists.get(variable);
    if (!list) lists.set(variable, [block]);
    else if (list[list.length - 1] !== block) list.push(block);
  };

  const writtenIn = new Int32Array(variableCount).fill(-1);
  let current = 0;
  const noteRead: Parameters<typeof visitOperands>[1] = (node) => {
    if (isVariable(node) && writtenIn[node.index] !== current) note(readers, node.index, current);
  };
  for (; current < blocks.length; current++) {
    const { statements, terminator } = blocks[current];
    for (let index = 0; index < statements.length; index++) {
      visitOperands(statements[index], noteRead);
      const target = targetOf(statements[index]);
      if (isVariable(target)) note(writers, target.index, (writtenIn[target.index] = current));
    }
    visitOperands(terminator, noteRead);
  }

  const liveIn = blocks.map((): number[] => []);
  const settled = new Int32Array(blocks.length).fill(-1);
  readers.forEach((pending, variable) => {
    for (const block of writers.get(variable) ?? []) settled[block] = variable;
    for (const block of pending) settled[block] = variable;
    for (let block = pending.pop(); block !== undefined; block = pending.pop()) {
      liveIn[block].push(variable);
      for (const before of graph.predecessors[block]) {
        if (settled[before] !== variable) pending.push(before);
        settled[before] = variable;
      }
    }
  });
  return { ...graph, liveIn };
}

export function liveOut({ successors, liveIn }: Liveness, block: number): Set<number> {
  const live = new Set<number>();
  for (const next of successors[block]) for (const variable of liveIn[next]) live.add(variable);
  return live;
}
