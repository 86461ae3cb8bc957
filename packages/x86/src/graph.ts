import type { Block, Procedure } from './ir';

export function predecessorsOf({ blocks }: Procedure): (block: Block) => readonly Block[] {
  const lists = new Map(blocks.map((block): [Block, Block[]] => [block, []]));
  for (const block of blocks) for (const next of block.next) lists.get(next)?.push(block);
  return (block) => lists.get(block) ?? [];
}

/** The blocks that can be reached, each before those that it leads to, except along the back edge of a loop. */
export function forwardOrder({ blocks: [entry] }: Procedure): Block[] {
  const finished: Block[] = [];
  const seen = new Set([entry]);
  for (const path = [entry]; path.length > 0;) {
    const block = path[path.length - 1];
    const next = block.next.find((each) => !seen.has(each));
    if (next) {
      seen.add(next);
      path.push(next);
    } else {
      finished.push(block);
      path.pop();
    }
  }
  return finished.reverse();
}

/** Each block's children. Loops have one way in, so one pass in forward order is enough. */
export function dominatorTree(procedure: Procedure): Map<Block, Block[]> {
  const order = forwardOrder(procedure);
  const numbers = new Map(order.map((block, number) => [block, number]));
  const predecessors = predecessorsOf(procedure);
  const parents = [0];
  const common = (a: number, b: number): number => {
    while (a !== b) {
      if (a > b) a = parents[a];
      else b = parents[b];
    }
    return a;
  };
  const children = new Map(order.map((block): [Block, Block[]] => [block, []]));
  for (let number = 1; number < order.length; number++) {
    parents[number] = predecessors(order[number])
      .map((block) => numbers.get(block) ?? number)
      .filter((other) => other < number)
      .reduce(common);
    children.get(order[parents[number]])?.push(order[number]);
  }
  return children;
}
