// Finds which variables of a procedure can share a word. Two that are live together are rivals, and cannot. The two
// sides of a copy are joined into one web where they can be, which makes the copy vanish.
import { liveness, liveOut } from '../analysis/liveness';
import { UnionFind } from '../analysis/union-find';
import { samePlace } from '../ir/effects';
import { type Block, type Expression, type Invoke, invokesIn, isVariable, type Procedure } from '../ir/ir';
import { targetOf, visitOperands } from '../ir/walk';

/**
 * With more variables than this live at once, the rest each get a word to themselves. Listing their rivals would take
 * time that grows with the square of their number.
 */
const MOST_LIVE = 48;

export class Webs {
  /** The variables that must outlast each call. Loners are left out, unless the call may come back to this procedure. */
  readonly liveAcross = new Map<Invoke, readonly number[]>();
  private readonly rivals: Set<number>[];
  private readonly loners = new Set<number>();
  private readonly steady: ReadonlySet<number>;
  private readonly groups: UnionFind;

  constructor(
    private readonly procedure: Procedure,
    worthOf: (block: Block) => number,
    mayReenter: (invoke: Invoke) => boolean,
  ) {
    this.rivals = Array.from({ length: procedure.variableCount }, () => new Set<number>());
    this.groups = new UnionFind(procedure.variableCount);
    this.steady = steadyParameters(procedure, mayReenter);
    for (const variable of this.steady) this.loners.add(variable);
    const copies = this.findRivals(worthOf, mayReenter);
    for (const { to, from } of copies.sort((a, b) => b.weight - a.weight)) this.join(to, from);
  }

  /** A web goes by the number of one of its variables. */
  of(variable: number): number {
    return this.groups.find(variable);
  }

  isLoner(web: number): boolean {
    return this.loners.has(web);
  }

  areRivals(first: number, second: number): boolean {
    return this.loners.has(first) || this.loners.has(second) || this.rivals[first].has(second);
  }

  /** For each variable, a slot from 0 up, or -1 if its web `isElsewhere`. */
  colour(isElsewhere: (web: number) => boolean): number[] {
    const colours = new Map([...this.loners].map((web, colour) => [web, colour]));
    return this.rivals.map((_, variable) => {
      const web = this.of(variable);
      if (isElsewhere(web)) return -1;
      if (!colours.has(web)) {
        const taken = new Set([...this.rivals[web]].map((rival) => colours.get(this.of(rival))));
        let colour = this.loners.size;
        while (taken.has(colour)) colour++;
        colours.set(web, colour);
      }
      return colours.get(web) ?? 0;
    });
  }

  /** Gives the copies. */
  private findRivals(
    worthOf: (block: Block) => number,
    mayReenter: (invoke: Invoke) => boolean,
  ): { to: number; from: number; weight: number }[] {
    const { blocks, parameters } = this.procedure;
    const live = liveness(this.procedure);
    const copies: { to: number; from: number; weight: number }[] = [];
    for (const { index } of parameters.slice(MOST_LIVE)) this.loners.add(index);
    for (const first of parameters.slice(0, MOST_LIVE))
      for (const second of parameters.slice(0, MOST_LIVE)) this.oppose(first.index, second.index);

    blocks.forEach((block, index) => {
      const [alive, liveLoners] = [new Set<number>(), new Set<number>()];
      const need = (variable: number): void => {
        if (alive.size === MOST_LIVE && !alive.has(variable)) this.loners.add(variable);
        (this.loners.has(variable) && !alive.has(variable) ? liveLoners : alive).add(variable);
      };
      const read = (node: Expression): void => void (isVariable(node) && need(node.index));
      liveOut(live, index).forEach(need);
      visitOperands(block.terminator, read);
      for (const statement of block.statements.toReversed()) {
        const target = targetOf(statement);
        if (isVariable(target)) {
          const from =
            statement.kind === 'assign' && isVariable(statement.value) ? statement.value.index : -1;
          if (from >= 0) copies.push({ to: target.index, from, weight: worthOf(block) });
          for (const set of [alive, liveLoners]) set.delete(target.index);
          for (const other of alive) if (other !== from) this.oppose(target.index, other);
        }
        if (statement.kind === 'invoke')
          this.liveAcross.set(
            statement,
            mayReenter(statement)
              ? [...alive, ...liveLoners].filter((each) => !this.steady.has(each))
              : [...alive],
          );
        visitOperands(statement, read);
      }
    });
    return copies;
  }

  private join(first: number, second: number): void {
    const { rivals } = this;
    const [kept, other] = [this.of(first), this.of(second)].sort((a, b) => rivals[b].size - rivals[a].size);
    if (kept === other || this.areRivals(kept, other)) return;
    this.groups.join(kept, other);
    for (const rival of rivals[other]) this.oppose(kept, this.of(rival));
  }

  private oppose(first: number, second: number): void {
    if (first === second) return;
    this.rivals[first].add(second);
    this.rivals[second].add(first);
  }
}

/** Those that a procedure which calls only itself hands on unchanged. In a word of their own, they need no saving. */
function steadyParameters(
  { name, parameters, blocks }: Procedure,
  mayReenter: (invoke: Invoke) => boolean,
): Set<number> {
  const calls = blocks.flatMap(invokesIn).filter(mayReenter);
  if (calls.length === 0 || calls.some(({ callee }) => callee !== name)) return new Set();
  const written = new Set(
    blocks.flatMap(({ statements }) => statements.map(targetOf).filter(isVariable)).map(({ index }) => index),
  );
  const steady = parameters.filter(
    (parameter, position) =>
      !written.has(parameter.index) && calls.every((call) => samePlace(call.arguments[position], parameter)),
  );
  return new Set(steady.map(({ index }) => index));
}
