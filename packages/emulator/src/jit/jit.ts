import { FastInterpreter } from '../fast-interpreter';
import { stopAt } from '../interpreter';
import { Profile } from '../profile';
import { Register, type State, type Stop } from '../state';
import { CodeCache } from './code-cache';
import { Shift } from './emit-region';
import { EAGER, type Pace, USUAL } from './pace';
import { Surprise } from './region';
import { Terrain } from './terrain';

/** Leaving compiled code and coming back costs about this many interpreted cycles. */
const ROUND_TRIP = 50;
/** So many compiled cycles count for one interpreted cycle in the time until the next batch. */
const SPEED_UP = 16;
/** V8 swaps in a function's optimised code only between calls. */
const STINT = 2 ** 24;
/** Where compiled code runs out, what follows counts as arrivals there, so that the gap is filled from its start. */
const GAP_HEAT = { cyclesEach: 16, most: 32 };

/** Alternates between compiled code and the fast interpreter, and compiles once interpreting has cost enough. */
export class Jit {
  private readonly profile: Profile;
  private readonly interpreter: FastInterpreter;
  private readonly pace: Pace;
  private cache: CodeCache | undefined;
  private untilNextBatch: number;

  constructor(
    private readonly state: State,
    private readonly memory: WebAssembly.Memory,
    eager = false,
  ) {
    this.profile = new Profile(memory.buffer);
    this.interpreter = new FastInterpreter(state, memory, true);
    this.pace = eager ? EAGER : USUAL;
    this.untilNextBatch = this.pace.gap;
  }

  /** @param code is a new array whenever what has been compiled is out of date. */
  run(code: Int16Array, budget: number): Stop {
    const { state, pace } = this;
    const cache = this.cacheFor(code);
    for (const end = state.cycles + budget; ;) {
      if (this.untilNextBatch <= 0) this.untilNextBatch = cache.compile();
      const gap = this.runCompiled(cache, Math.min(end - state.cycles, STINT));

      // Compiled code stops short of the limit, of a fault and of a breakpoint; the interpreter is exact.
      const start = state.cycles;
      const left = end - start;
      const stop = this.interpreter.run(code, Math.min(left, pace.gap), left >= cache.longestPath);
      const cost = state.cycles - start + ROUND_TRIP;
      this.untilNextBatch -= cost;
      if (gap !== undefined)
        this.profile.addHeat(gap, Math.min(Math.floor(cost / GAP_HEAT.cyclesEach), GAP_HEAT.most));
      if (stop !== 'limit' && stop !== 'jump') return stop;
      if (state.cycles === end) return stopAt(state, state.registers[Register.PC]);
    }
  }

  private cacheFor(code: Int16Array): CodeCache {
    const { state, profile, memory, pace } = this;
    if (this.cache?.terrain.code === code) return this.cache;
    this.untilNextBatch = pace.gap;
    return (this.cache = new CodeCache(new Terrain(state, code, profile), memory, pace));
  }

  /** Gives the address at which it stopped, if that was for want of more compiled code. */
  private runCompiled(cache: CodeCache, budget: number): number | undefined {
    const { state } = this;
    const { registers, slots } = state;
    const head = registers[Register.PC];
    if (slots[head] === 0) return undefined;
    const start = state.cycles;
    cache.functions[slots[head]](registers[Register.A], registers[Register.D], budget, head);
    state.settle(budget);
    this.untilNextBatch -= Math.floor((state.cycles - start) / SPEED_UP);

    const blame = registers[Register.PC];
    const pc = (registers[Register.PC] &= (1 << Shift.surprise) - 1);
    const surprise: Surprise = (blame & ((1 << Shift.slot) - 1)) >> Shift.surprise;
    if (surprise !== Surprise.None) cache.noteSurprise(blame >> Shift.slot, surprise, pc);
    return surprise === Surprise.None && slots[pc] === 0 ? pc : undefined;
  }
}
