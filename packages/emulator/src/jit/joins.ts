// Where ways meet: what stays known, and what comes to depend on the way.
import { ARG } from '@n2t/hack';
import type { Span } from '../zones';
import { type Fact, KnownMemory } from './known-memory';
import type { LoopNotes } from './loop-notes';
import type { OpenLoop, Path } from './path';
import type { Access, Edge, Guard, Move } from './region';
import { isSigned, same, unknown, type Unknown, type Value, valueOf } from './value';

/** An edge, and the state in which it is taken. */
export interface Arrival {
  readonly path: Path;
  readonly edge: Edge;
}

/** The state at the start of a block, with no steps yet. */
export function join(arrivals: readonly Arrival[]): Path {
  const paths = arrivals.map(({ path }) => path);
  const [first] = paths;
  if (paths.length === 1) {
    first.steps = [];
    return first;
  }
  const merge = (values: readonly Value[]): Value => {
    if (values.every((value) => same(value, values[0]))) return values[0];
    const result = newJoin(values.every(isSigned));
    arrivals.forEach(({ edge }, index) => move(edge.moves, result, values[index]));
    return valueOf(result);
  };
  const path = first.fork();
  path.a = merge(paths.map(({ a }) => a));
  path.d = merge(paths.map(({ d }) => d));
  path.cycles = Math.max(...paths.map(({ cycles }) => cycles));
  path.guards = first.guards.filter((guard) => paths.every(({ guards }) => guards.includes(guard)));
  path.memory = new KnownMemory();
  for (const fact of first.memory.facts) {
    const facts = paths.map(({ memory }) => memory.factAt(fact.access.address));
    if (facts.every((other) => other === fact)) path.memory.learn(fact);
    else if (facts.every((other): other is Fact => other?.access.zones === fact.access.zones))
      path.memory.learn({ access: fact.access, value: merge(facts.map(({ value }) => value)) });
  }
  return path;
}

/**
 * The state at the head of a loop, from what earlier passes saw the loop do. If this pass sees it do more, the
 * state was wrong, and another pass is needed.
 */
export class LoopHead implements OpenLoop {
  /** The state at the start of each trip. */
  readonly path: Path;
  private readonly a = newJoin(false);
  private readonly d = newJoin(false);
  private readonly carried: { readonly name: number; readonly word: Unknown }[] = [];
  private readonly unchanged: { readonly name: number | undefined; readonly access: Access }[] = [];
  /** SP, LCL and ARG change in a trip that makes a call, but they change back. */
  private readonly restored: Fact[] = [];
  private readonly steadyValues = new Set<Unknown | undefined>();
  private hasMoved = false;

  constructor(
    private readonly before: Path,
    readonly notes: LoopNotes,
    private readonly hoistsGuards: boolean,
  ) {
    const path = (this.path = before.fork());
    [path.a, path.d, path.loop] = [valueOf(this.a), valueOf(this.d), this];
    const { frame } = path;
    const isFree = ({ base }: Value): boolean => !base || base === frame?.pointer.base;
    const kept = path.memory.facts.filter((fact) => {
      const { access, value } = fact;
      const name = path.nameOf(access);
      if (name !== undefined && name <= ARG && value.base && isFree(value) && !notes.moved.has(name))
        return this.restored.push(fact);
      // Any other value would take a register all through the loop, and is as quickly loaded after it.
      const isWanted = isFree(value) || (name !== undefined && notes.read.has(name));
      return isWanted && !notes.mayChange(name, access.zones) && this.unchanged.push({ name, access });
    });
    path.memory = new KnownMemory(kept);
    for (const name of notes.read) {
      const access = path.accessTo(name);
      if (path.memory.factAt(access.address)) continue;
      if (notes.mayChange(name, access.zones)) {
        const word = newJoin(false);
        this.carried.push({ name, word });
        path.memory.learn({ access, value: valueOf(word) });
      } else {
        this.unchanged.push({ name, access });
        path.memory.learn({ access, value: before.load(access) });
      }
    }
    for (const { value } of path.memory.facts) this.steadyValues.add(value.base);
    for (const { word } of this.carried) this.steadyValues.delete(word);
  }

  hoistGuard(pointer: Value, span: Span): Guard | undefined {
    return this.hoistsGuards && this.steadyValues.has(pointer.base)
      ? this.before.sharedGuard(pointer, span)
      : undefined;
  }

  get isSound(): boolean {
    return (
      !this.hasMoved && this.unchanged.every(({ name, access }) => !this.notes.mayChange(name, access.zones))
    );
  }

  /** The moves of an edge to the head, from before the loop or from the end of a trip. */
  movesFrom(path: Path): Move[] {
    const moves: Move[] = [];
    move(moves, this.a, path.a);
    move(moves, this.d, path.d);
    for (const { access, value } of this.restored) {
      const now = path.memory.factAt(access.address);
      if (now && same(now.value, value)) continue;
      this.notes.moved.add(access.address.offset);
      this.hasMoved = true;
    }
    for (const { name, word } of this.carried) move(moves, word, path.load(path.accessTo(name)));
    return moves;
  }
}

function newJoin(signed: boolean): Unknown {
  const result = unknown('join', signed);
  result.sources = [];
  return result;
}

function move(moves: Move[], to: Unknown, value: Value): void {
  if (value.base === to && value.offset === 0) return;
  moves.push({ to, value });
  to.sources?.push(value);
}
