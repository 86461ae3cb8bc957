import { ARG, LCL, MAX_CONSTANT, SP } from '@n2t/hack';
import { Field, stopsAt } from '../predecode';
import { Zone } from '../zones';
import type { Choice } from './choice';
import { Block, type Bounds, growGraph } from './flow-graph';
import { type Arrival, join, LoopHead } from './joins';
import { LoopNotes } from './loop-notes';
import { type Loop, nestLoops } from './loops';
import { Path } from './path';
import { type Edge, type Ending, type Node, type Part, type Region, Surprise, type Tree } from './region';
import type { Terrain } from './terrain';
import { constant, type Test, unknown, type Value, valueOf } from './value';

const NOT_ZERO = Field.JumpIfNegative | Field.JumpIfPositive;

/**
 * Runs the likely code from `head` on values. A pass assumes that each loop does only what earlier passes saw it do,
 * so passes are made until one sees nothing that matters.
 */
export function buildRegion(head: number, terrain: Terrain, bounds: Bounds): Region {
  const items = nestLoops(growGraph(head, terrain, bounds));
  const notes = new Map<Loop, LoopNotes>();
  for (;;) {
    const pass = new Pass(terrain, notes);
    const region = pass.run(head, items);
    if (pass.hasBadChoice) return buildRegion(head, terrain, bounds);
    if (pass.isSound) return region;
  }
}

class Pass {
  isSound = true;
  hasBadChoice = false;
  private readonly waiting = new Map<Block, { readonly node: Node; readonly arrivals: Arrival[] }>();
  private readonly openLoops = new Map<Block, { readonly node: Node; readonly head: LoopHead }>();
  private readonly covers: number[] = [];
  private size = 0;
  private longestPath = 0;

  constructor(
    private readonly terrain: Terrain,
    private readonly notes: Map<Loop, LoopNotes>,
  ) {}

  run(head: number, items: readonly (Block | Loop)[]): Region {
    const [a, d] = [unknown('input', false), unknown('input', false)];
    const path = new Path(this.terrain, head, valueOf(a), valueOf(d));
    if (!this.terrain.careful[head]) this.expectFrame(path);
    const [first] = items;
    const tree = { steps: path.steps, ending: this.edge(path, first instanceof Block ? first : first.head) };
    const start: Part = { kind: 'block', node: { cycles: 0, edgeCount: 0 }, tree };
    const parts = [start, ...this.parts(items, undefined)];
    return { head, a, d, parts, longestPath: this.longestPath, size: this.size, covers: this.covers };
  }

  /** With LCL and ARG at known distances from SP, arguments, locals and the frames of inlined calls are all variables. */
  private expectFrame(path: Path): void {
    const sp = path.load(path.accessTo(SP));
    path.frame = path.guard(sp, this.terrain.state.zones.spanOf(Zone.Stack));
    const shape = this.terrain.profile.frameShapeAt(path.pc);
    if (!shape) return;
    for (const [pointer, distance] of [
      [LCL, shape.locals],
      [ARG, shape.arguments],
    ]) {
      const [access, value] = [path.accessTo(pointer), valueOf(sp.base, -distance)];
      const test = { value: path.alu.sub(path.load(access), value), jump: NOT_ZERO };
      path.steps.push({ kind: 'leaveIf', test, exit: path.exit(), surprise: Surprise.Address });
      path.memory.facts.splice(-1, 1, { access, value });
    }
  }

  private parts(items: readonly (Block | Loop)[], loop: LoopHead | undefined): Part[] {
    const parts: Part[] = [];
    for (const item of items) {
      const waiting = this.waiting.get(item instanceof Block ? item : item.head);
      if (!waiting) continue;
      const { node, arrivals } = waiting;
      const path = join(arrivals);
      path.loop = loop;
      node.cycles = path.cycles;
      node.edgeCount = arrivals.length;
      parts.push(item instanceof Block ? this.block(item, node, path) : this.loop(item, node, path));
    }
    return parts;
  }

  private loop(loop: Loop, node: Node, before: Path): Part {
    const known = this.notes.get(loop);
    const notes = known ?? new LoopNotes(before.loop?.notes);
    this.notes.set(loop, notes);
    before.memory.publish();
    const head = new LoopHead(before, notes, !this.terrain.careful[loop.head.start]);
    const { cycles } = before;
    const top: Node = { cycles, edgeCount: 1 };
    const ending: Edge = { kind: 'edge', to: top, cycles, moves: head.movesFrom(before), exit: undefined };
    this.openLoops.set(loop.head, { node: top, head });
    const body = [this.block(loop.head, top, head.path), ...this.parts(loop.body.slice(1), head)];
    this.isSound &&= known !== undefined && head.isSound;
    return { kind: 'loop', node, start: { steps: before.steps, ending }, body };
  }

  private block(block: Block, node: Node, path: Path): Part {
    const { code } = this.terrain;
    const { start, end } = block;
    const jumps = end > start && code[end - 1] < 0 && (code[end - 1] & Field.Jump) !== 0;
    this.covers.push(start);
    this.size += end - start;
    this.longestPath = Math.max(this.longestPath, path.cycles + end - start);
    path.pc = start;
    while (path.pc < (jumps ? end - 1 : end)) path.execute();
    const { steps } = path;
    const ending = jumps ? this.jumpInstruction(block, path) : this.goOn(path, block.next);
    return { kind: 'block', node, tree: { steps, ending } };
  }

  /** A way that the profile has never seen is left to the interpreter, so that it sees it. */
  private jumpInstruction(block: Block, path: Path): Ending {
    const { code, profile } = this.terrain;
    const word = code[path.pc];
    const jump = word & Field.Jump;
    const [taken, notTaken] =
      jump === Field.Jump ? [1, 0] : [profile.taken[path.pc], profile.notTaken[path.pc]];
    if (taken + notTaken === 0) return { kind: 'leave', exit: path.exit(), surprise: Surprise.Way };

    let target = path.a;
    let test: Test = { value: target, jump };
    path.execute((out) => {
      test = { value: out, jump };
      if (word & Field.JumpToResult) target = out;
      if (jump !== Field.Jump && (taken === 0 || notTaken === 0)) {
        const unseen = taken === 0 ? test : opposite(test);
        path.steps.push({ kind: 'leaveIf', test: unseen, exit: path.exit(), surprise: Surprise.Way });
      }
      if (taken > 0 && (target.base || target.offset < 0))
        path.steps.push({ kind: 'checkRange', value: target, most: MAX_CONSTANT, exit: path.exit() });
    });
    if (block.choice) return this.choose(block.choice, test, path, block.next);
    if (taken === 0) return this.goOn(path, block.next);
    if (notTaken === 0) return this.jump(path, target, block.targets);
    const jumping = side(path, (fork) => this.jump(fork, target, block.targets));
    const staying = side(path, (fork) => this.goOn(fork, block.next));
    return taken > notTaken
      ? { kind: 'branch', test: opposite(test), unlikely: staying, likely: jumping }
      : { kind: 'branch', test, unlikely: jumping, likely: staying };
  }

  private choose(
    { ifTaken, otherwise, meeting }: Choice,
    test: Test,
    path: Path,
    next: Block | undefined,
  ): Ending {
    const { a, d, cycles, exitCount, pc, alu } = path;
    const mask = alu.mask(test);
    const [taken, other] = [ifTaken, otherwise].map((arm) => {
      [path.a, path.d, path.condition] = [a, d, { mask, holds: arm === ifTaken }];
      for (path.pc of arm) path.execute();
      return { a: path.a, d: path.d };
    });
    if (path.exitCount > exitCount) {
      this.terrain.mustBranch[pc - 1] = 1;
      this.hasBadChoice = true;
    }
    const longer = Math.max(ifTaken.length, otherwise.length);
    const saved = alu.select(mask, constant(longer - ifTaken.length), constant(longer - otherwise.length));
    if (saved.base) path.steps.push({ kind: 'refund', cycles: saved });
    [path.a, path.d] = [alu.select(mask, taken.a, other.a), alu.select(mask, taken.d, other.d)];
    [path.pc, path.cycles, path.condition] = [meeting, cycles + longer, undefined];
    this.size += ifTaken.length + otherwise.length;
    this.longestPath = Math.max(this.longestPath, path.cycles);
    return this.goOn(path, next);
  }

  /** `guesses` are where the graph has the jump going. */
  private jump(path: Path, target: Value, guesses: readonly Block[]): Ending {
    const from = path.pc - 1;
    if (this.terrain.state.journal?.follows[from])
      path.steps.push({ kind: 'listJump', from, exit: path.exit(target) });
    return this.dispatch(
      path,
      target,
      target.base ? guesses : guesses.filter(({ start }) => start === target.offset),
    );
  }

  private dispatch(path: Path, target: Value, guesses: readonly Block[]): Ending {
    if (guesses.length === 0) return { kind: 'goto', exit: path.exit(target) };
    const [guess, ...others] = guesses;
    path.pc = guess.start;
    if (!target.base) return this.edge(path, guess);
    const test = { value: valueOf(target.base, target.offset - guess.start), jump: NOT_ZERO };
    const right = side(path, (fork) => this.edge(fork, guess));
    const wrong = side(path, (fork) => this.dispatch(fork, target, others));
    return { kind: 'branch', test, unlikely: wrong, likely: right };
  }

  private goOn(path: Path, next: Block | undefined): Ending {
    if (next) return this.edge(path, next);
    return stopsAt(this.terrain.code, path.pc)
      ? { kind: 'leave', exit: path.exit(), surprise: Surprise.None }
      : { kind: 'goto', exit: path.exit() };
  }

  private edge(path: Path, to: Block): Edge {
    const { cycles } = path;
    const loop = this.openLoops.get(to);
    if (loop)
      return { kind: 'edge', to: loop.node, cycles, exit: path.exit(), moves: loop.head.movesFrom(path) };
    const waiting = this.waiting.get(to) ?? { node: { cycles, edgeCount: 0 }, arrivals: [] };
    this.waiting.set(to, waiting);
    const edge: Edge = { kind: 'edge', to: waiting.node, cycles, moves: [], exit: undefined };
    waiting.arrivals.push({ path, edge });
    return edge;
  }
}

function side(path: Path, end: (fork: Path) => Ending): Tree {
  const fork = path.fork();
  return { steps: fork.steps, ending: end(fork) };
}

function opposite({ value, jump }: Test): Test {
  return { value, jump: jump ^ Field.Jump };
}
