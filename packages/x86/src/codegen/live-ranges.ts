import { predecessorsOf } from '../graph';
import { type Block, isCall, isTemp, type Procedure } from '../ir';

/** Both ends are included. */
export type Range = [start: number, end: number];

export interface Lives {
  /** By the temporaries' numbers, in no order. */
  readonly ranges: Range[][];
  /** What it would cost to keep each in memory. */
  readonly costs: number[];
  readonly calls: number[];
  readonly length: number;
}

const TRIPS = 8;
const DEEPEST = 6;

/** An instruction has three positions: it reads, it destroys registers if it is a call, and it writes. */
export function liveRanges(procedure: Procedure): Lives {
  const { blocks, temps } = procedure;
  const liveAtEnd = liveAtEnds(procedure);
  const ranges = temps.map((): Range[] => []);
  const costs = temps.map(() => 0);
  const calls: number[] = [];
  let start = 0;
  for (const block of blocks) {
    const cost = block.isCold ? 1 / TRIPS : TRIPS ** Math.min(block.depth, DEEPEST);
    const end = start + 3 * block.instructions.length;
    const ends = new Map([...(liveAtEnd.get(block) ?? [])].map((id) => [id, end]));
    for (let index = block.instructions.length - 1; index >= 0; index--) {
      const instruction = block.instructions[index];
      const read = start + 1 + 3 * index;
      if (isCall(instruction)) calls.push(read + 1);
      for (const { id } of instruction.results) {
        ranges[id].push([read + 2, ends.get(id) ?? read + 2]);
        ends.delete(id);
        costs[id] += cost;
      }
      for (const { id } of instruction.operands.filter(isTemp)) {
        if (!ends.has(id)) ends.set(id, read);
        costs[id] += cost;
      }
    }
    for (const [id, last] of ends) ranges[id].push([start, last]);
    start = end + 1;
  }
  return { ranges, costs, calls, length: start };
}

/** Walks back from each read until it meets a write. */
function liveAtEnds(procedure: Procedure): Map<Block, Set<number>> {
  const predecessors = predecessorsOf(procedure);
  const live = new Map(procedure.blocks.map((block) => [block, new Set<number>()]));
  const written = new Map<Block, Set<number>>();
  const work: [Block, number][] = [];
  for (const block of procedure.blocks) {
    const here = new Set<number>();
    for (const { operands, results } of block.instructions) {
      for (const operand of operands)
        if (isTemp(operand) && !here.has(operand.id)) work.push([block, operand.id]);
      for (const { id } of results) here.add(id);
    }
    written.set(block, here);
  }
  for (let item = work.pop(); item; item = work.pop()) {
    const [block, id] = item;
    for (const before of predecessors(block)) {
      if (live.get(before)?.has(id)) continue;
      live.get(before)?.add(id);
      if (!written.get(before)?.has(id)) work.push([before, id]);
    }
  }
  return live;
}
