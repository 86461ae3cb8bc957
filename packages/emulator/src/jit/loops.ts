import type { Block } from './flow-graph';

/** Blocks and inner loops, in an order in which every jump goes forward, or else back to the head of a loop. */
export interface Loop {
  readonly head: Block;
  /** It starts with the head. */
  readonly body: readonly (Block | Loop)[];
}

/** Nests the graph as WebAssembly needs it. A jump back into the middle of a loop is cut, and so leaves the region. */
export function nestLoops(entry: Block): (Block | Loop)[] {
  const order = inReversePostorder(entry);
  const places = new Map(order.map((block, place) => [block, place]));
  const sources = order.map((): number[] => []);
  order.forEach(({ next, targets }, place) => {
    for (const successor of [next, ...targets])
      if (successor) sources[places.get(successor) ?? 0].push(place);
  });

  // Inner loops come later in the order. Each takes the place of its head, and leaves gaps for its other blocks.
  const items: (Block | Loop | undefined)[] = order.slice();
  for (let head = order.length - 1; head >= 0; head--) {
    const members = new Set<number>();
    for (const latch of sources[head].filter((source) => source >= head)) {
      const body = bodyOf(head, latch, sources);
      for (const member of body ?? []) members.add(member);
      if (body) continue;
      sources[head] = sources[head].filter((source) => source !== latch);
      cut(order[latch], order[head]);
    }
    if (members.size === 0) continue;
    const body = [...members].sort((a, b) => a - b).flatMap((member) => items[member] ?? []);
    for (const member of members) items[member] = undefined;
    items[head] = { head: order[head], body };
  }
  return items.filter((item) => item !== undefined);
}

function cut(from: Block, to: Block): void {
  if (from.next === to) from.next = undefined;
  from.targets = from.targets.filter((target) => target !== to);
}

function inReversePostorder(entry: Block): Block[] {
  const seen = new Set<Block>();
  const finished: Block[] = [];
  const visit = (block: Block | undefined): void => {
    if (!block || seen.has(block)) return;
    seen.add(block);
    block.targets.forEach(visit);
    visit(block.next);
    finished.push(block);
  };
  visit(entry);
  return finished.reverse();
}

/** The blocks between a head and a jump back to it, unless there is a way to that jump that avoids the head. */
function bodyOf(
  head: number,
  latch: number,
  sources: readonly (readonly number[])[],
): Set<number> | undefined {
  const body = new Set([head, latch]);
  for (const member of body) {
    if (member < head) return undefined;
    if (member !== head) for (const source of sources[member]) body.add(source);
  }
  return body;
}
