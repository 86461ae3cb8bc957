import { type Block, callsIn, type Procedure, successorsOf } from '../ir/ir';

/** The functions that may be called many times: from a loop, by recursion, or by a function that is. */
export function findBusyFunctions(procedures: readonly Procedure[]): Set<string> {
  const callees = new Map(
    procedures.map(({ name, blocks }) => [name, blocks.flatMap(callsIn).map(({ callee }) => callee)]),
  );
  const waitingCalls = new Map<string | undefined, number>();
  const count = (callee: string, change: number): number => {
    waitingCalls.set(callee, (waitingCalls.get(callee) ?? 0) + change);
    return waitingCalls.get(callee) ?? 0;
  };
  for (const names of callees.values()) for (const callee of names) count(callee, 1);
  // A call in a loop is counted twice and so is never all accounted for, just like a recursive one.
  for (const { blocks } of procedures)
    for (const { callee } of blocksInLoops(blocks).flatMap(callsIn)) count(callee, 1);

  const quiet = new Set([...callees.keys()].filter((name) => !waitingCalls.has(name)));
  for (const name of quiet) {
    for (const callee of callees.get(name) ?? []) if (count(callee, -1) === 0) quiet.add(callee);
  }
  return new Set(
    [...callees.keys()].flatMap((name) => (name === undefined || quiet.has(name) ? [] : [name])),
  );
}

/** Those between a backward jump and its target. */
function blocksInLoops(blocks: readonly Block[]): Block[] {
  const positions = new Map(blocks.map((block, index) => [block, index]));
  let loopStart = Infinity;
  return blocks.toReversed().filter((block) => {
    for (const successor of successorsOf(block))
      loopStart = Math.min(loopStart, positions.get(successor) ?? Infinity);
    return loopStart <= (positions.get(block) ?? 0);
  });
}
