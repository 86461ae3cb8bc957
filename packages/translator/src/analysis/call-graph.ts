import { invokesIn } from '../ir/ir';
import type { Module } from '../ir/module';

export interface CallGraph {
  readonly callees: ReadonlyMap<string, ReadonlySet<string>>;
  /** Procedures that can call each other are one group. A group comes after all that it calls. */
  readonly groups: readonly (readonly string[])[];
  /** The group of each procedure that can be running twice at once. */
  readonly recursive: ReadonlyMap<string, readonly string[]>;
}

/**
 * A call that never returns leaves its caller dead, so by default it is no edge. That is what keeps the OS from being
 * recursive through `Sys.error`.
 */
export function callGraph(
  module: Module,
  isLeftOut = (callee: string): boolean => module.neverReturns.has(callee),
): CallGraph {
  const callees = new Map<string, Set<string>>();
  for (const [name, { blocks }] of module.procedures) {
    callees.set(
      name,
      new Set(
        blocks
          .flatMap(invokesIn)
          .map(({ callee }) => callee)
          .filter((callee) => !isLeftOut(callee)),
      ),
    );
  }
  const groups = stronglyConnected(callees);
  const cycles = groups.filter((group) => group.length > 1 || callees.get(group[0])?.has(group[0]));
  return {
    callees,
    groups,
    recursive: new Map(cycles.flatMap((group) => group.map((name) => [name, group] as const))),
  };
}

/** Tarjan's algorithm, with its own stack, since a chain of calls may be very long. */
function stronglyConnected(edges: ReadonlyMap<string, Iterable<string>>): string[][] {
  const groups: string[][] = [];
  const order = new Map<string, number>();
  const open: string[] = [];
  const path: { name: string; rest: Iterator<string>; lowest: number }[] = [];
  const enter = (name: string): void => {
    path.push({ name, rest: (edges.get(name) ?? [])[Symbol.iterator](), lowest: order.size });
    order.set(name, order.size);
    open.push(name);
  };

  for (const root of edges.keys()) {
    if (!order.has(root)) enter(root);
    for (let top = path.at(-1); top; top = path.at(-1)) {
      const next = top.rest.next();
      if (!next.done) {
        if (order.has(next.value)) top.lowest = Math.min(top.lowest, order.get(next.value) ?? Infinity);
        else enter(next.value);
        continue;
      }
      path.pop();
      if (top.lowest === order.get(top.name)) {
        groups.push(open.splice(open.lastIndexOf(top.name)));
        for (const name of groups[groups.length - 1]) order.set(name, Infinity);
      } else {
        path[path.length - 1].lowest = Math.min(path[path.length - 1].lowest, top.lowest);
      }
    }
  }
  return groups;
}
