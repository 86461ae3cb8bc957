import { jumpsOn, MAX_CONSTANT, SP } from '@n2t/hack';
import { Field } from '../predecode';
import type { Profile } from '../profile';
import { Path } from './path';
import type { Ending, Region, Tree } from './region';
import { constant, unknown, type Value, valueOf } from './value';

/** Past these sizes a path ends at the next branch or computed jump, where other paths are likely to end too. */
const REGION_SIZE = 600;
const PATH_LENGTH = 400;
/** No path is longer than this, so the interpreter never has more than this left to finish. */
const LONGEST_PATH = 1024;
const STRAIGHT_CODE_STRIDE = 64;
const LEAST_LIKELIHOOD = 0.08;

/** What regions are grown from, and what growing them finds out. */
export interface Terrain {
  readonly code: Int16Array;
  readonly profile: Profile;
  readonly stackEnd: number;
  readonly floors: Int16Array;
  readonly watchable: ReadonlySet<number>;
  /** Addresses where a loop starts. Each gets a region of its own, in place of being unrolled into others. */
  readonly loopHeads: Uint8Array;
  /** Instructions whose guard has kept failing. */
  readonly careful: Uint8Array;
}

export interface Growth {
  readonly region: Region;
  /** The jump targets inside the region, which are unlikely to need regions of their own. */
  readonly covers: readonly number[];
}

/** Runs the program from `head` on values, following both ways at a branch where the profile favours both. */
export function growRegion(head: number, terrain: Terrain): Growth {
  const grower = new RegionGrower(head, terrain);
  const growth = grower.grow();
  // A loop shows only on its second trip, so the first attempt has it unrolled.
  return grower.foundLoop ? new RegionGrower(head, terrain).grow() : growth;
}

class RegionGrower {
  foundLoop = false;
  private readonly covers: number[] = [];
  private size = 0;
  private longestPath = 0;

  constructor(
    private readonly head: number,
    private readonly terrain: Terrain,
  ) {}

  grow(): Growth {
    const { head, covers } = this;
    const a = unknown('input', false);
    const d = unknown('input', false);
    const path = new Path(head, valueOf(a), valueOf(d));
    path.lastComputedTarget = head;
    const tree = { steps: path.steps, ending: this.follow(path) };
    return { region: { head, a, d, tree, longestPath: this.longestPath, size: this.size }, covers };
  }

  private follow(path: Path): Ending {
    const { code, loopHeads } = this.terrain;
    for (;;) {
      const { pc, cycles } = path;
      if (cycles > 0 && (pc === this.head || loopHeads[pc])) return this.goOn(path);
      if (
        cycles >= LONGEST_PATH - STRAIGHT_CODE_STRIDE &&
        (pc % STRAIGHT_CODE_STRIDE === 0 || cycles === LONGEST_PATH)
      ) {
        return this.goOn(path);
      }
      const word = code[pc];
      if (word >= 0) {
        path.a = constant(word);
        this.advance(path);
        continue;
      }
      const ending = word & Field.Stop ? this.leave(path) : this.compute(path, word);
      if (ending) return ending;
    }
  }

  private compute(path: Path, word: number): Ending | undefined {
    const { pc, a } = path;
    const { code, careful, stackEnd, floors, watchable } = this.terrain;
    const access = word & (Field.ReadM | Field.WriteM) ? path.access(careful[pc] === 1) : undefined;
    if (word & Field.WriteM) path.limitWrite(access, floors[pc], watchable);
    const out = path.alu.compute(word, path.d, word & Field.ReadM ? path.load(access) : a);

    const target = word & Field.JumpToResult ? out : a;
    const jump = out.base ? word & Field.Jump : jumpsOn(word, out.offset) ? Field.Jump : 0;
    if (jump && target.base)
      path.steps.push({ kind: 'checkRange', value: target, most: MAX_CONSTANT, exit: path.exit() });
    else if (jump && target.offset < 0) return this.leave(path);

    if (word & Field.WriteM && code[pc - 1] === SP && stackEnd < MAX_CONSTANT)
      path.limitStack(out, stackEnd, careful[pc] === 1);
    if (word & Field.WriteM) path.store(access, out);
    if (word & Field.WriteD) path.d = out;
    if (word & Field.WriteA) path.a = out;
    this.advance(path);
    if (!jump) return undefined;
    return jump === Field.Jump ? this.jump(path, target) : this.branch(path, out, jump, target);
  }

  /** Takes the jump that is just before PC. */
  private jump(path: Path, target: Value): Ending | undefined {
    if (target.base) return this.jumpToUnknown(path, target);
    const { code, loopHeads } = this.terrain;
    const [from, to] = [path.pc - 1, target.offset];
    const computed = code[from - 1] !== to;
    const isCall = !computed && to !== path.pc && path.holdsReturnAddress();
    if (
      !isCall &&
      (to <= from || computed) &&
      to !== path.trail.expectedReturn &&
      path.trail.closesLoop(from, to, computed)
    ) {
      this.foundLoop ||= !loopHeads[to];
      loopHeads[to] = 1;
    }
    path.trail = isCall ? path.trail.afterCall(from) : path.trail.afterJump(from, to, computed);
    path.pc = to;
    if (computed) path.lastComputedTarget = to;
    if (computed && this.isFull(path)) return this.goOn(path);
    if (!loopHeads[to]) this.covers.push(to);
    return undefined;
  }

  /** Guesses the target, and tests the guess. A return address that a store has made unknown is almost always intact. */
  private jumpToUnknown(path: Path, target: Value): Ending {
    const elsewhere: Ending = { kind: 'goto', exit: path.exit(target) };
    const guess = path.trail.expectedReturn ?? this.terrain.profile.followerOf(path.lastComputedTarget);
    if (guess === undefined || guess > MAX_CONSTANT || this.isFull(path)) return elsewhere;
    const fork = path.fork(1);
    fork.assume(target, guess);
    const ending = this.jump(fork, constant(guess)) ?? this.follow(fork);
    const value = valueOf(target.base, target.offset - guess);
    return {
      kind: 'branch',
      value,
      jump: Field.JumpIfZero,
      likely: { steps: fork.steps, ending },
      unlikely: { steps: [], ending: elsewhere },
    };
  }

  private branch(path: Path, value: Value, jump: number, target: Value): Ending {
    const taken = this.terrain.profile.taken[path.pc - 1];
    const notTaken = this.terrain.profile.notTaken[path.pc - 1];
    const side = (jumps: boolean): Tree => {
      const fork = path.fork((jumps ? taken : notTaken) / Math.max(1, taken + notTaken));
      const worthwhile = fork.likelihood >= LEAST_LIKELIHOOD && !this.isFull(fork);
      const ending =
        (jumps ? this.jump(fork, target) : undefined) ?? (worthwhile ? this.follow(fork) : this.goOn(fork));
      return { steps: fork.steps, ending };
    };
    const jumps = taken > notTaken;
    return {
      kind: 'branch',
      value,
      jump: jumps ? jump : jump ^ Field.Jump,
      likely: side(jumps),
      unlikely: side(!jumps),
    };
  }

  private isFull(path: Path): boolean {
    return this.size >= REGION_SIZE || path.cycles >= PATH_LENGTH;
  }

  private advance(path: Path): void {
    path.pc++;
    this.size++;
    this.longestPath = Math.max(this.longestPath, ++path.cycles);
  }

  private goOn(path: Path): Ending {
    return { kind: 'goto', exit: path.exit() };
  }

  private leave(path: Path): Ending {
    return { kind: 'leave', exit: path.exit() };
  }
}
