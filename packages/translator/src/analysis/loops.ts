/** For each node of a graph that starts at 0, how many loops it is in, up to `most`. */
export function loopDepths(successors: readonly (readonly number[])[], most: number): number[] {
  const { entered, left, predecessors } = search(successors);
  const isBelow = (node: number, head: number): boolean =>
    entered[node] >= entered[head] && left[node] <= left[head];
  const depths = successors.map(() => 0);
  predecessors.forEach((sources, head) => {
    // A loop is what can reach a jump back to its head without passing the head.
    const body = new Set(sources.filter((source) => isBelow(source, head)));
    for (const node of body)
      if (node !== head) for (const before of predecessors[node]) if (isBelow(before, head)) body.add(before);
    for (const node of body) depths[node] = Math.min(depths[node] + 1, most);
  });
  return depths;
}

/** Depth first, noting when each node is entered and left. */
function search(successors: readonly (readonly number[])[]): {
  entered: Int32Array;
  left: Int32Array;
  predecessors: number[][];
} {
  const [entered, left, followed] = [0, 1, 2].map(() => new Int32Array(successors.length));
  const predecessors = successors.map((): number[] => []);
  let time = (entered[0] = 1);
  for (const path = [0]; path.length > 0;) {
    const node = path[path.length - 1];
    const next = successors[node].at(followed[node]++);
    if (next === undefined) {
      left[node] = ++time;
      path.pop();
      continue;
    }
    predecessors[next].push(node);
    if (entered[next] === 0) {
      entered[next] = ++time;
      path.push(next);
    }
  }
  return { entered, left, predecessors };
}
