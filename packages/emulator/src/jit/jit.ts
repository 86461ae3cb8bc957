import { interpret, INTERPRETER_STINT, stopAt } from '../interpreter';
import { Profile } from '../profile';
import { Register, type State, type Stop } from '../state';
import { CodeCache } from './code-cache';
import { FAILED_SLOT_SHIFT } from './emit-region';

/** Interpreted cycles before the first batch; the gap then grows, so that a long run makes few modules. */
const FIRST_GAP = 300_000;
const GAP_GROWTH = 1.05;
const LONGEST_GAP = 20_000_000;
/** Leaving compiled code and coming back costs about this many interpreted cycles. */
const ROUND_TRIP = 20;
const EAGER_GAP = 40;

/** Alternates between compiled code and the interpreter, and compiles once interpreting has cost enough. */
export class Jit {
  private readonly profile: Profile;
  private readonly cache: CodeCache;
  private gap: number;
  private untilNextBatch: number;

  constructor(
    private readonly state: State,
    private readonly code: Int16Array,
    memory: WebAssembly.Memory,
    eager = false,
  ) {
    this.profile = new Profile(eager);
    this.cache = new CodeCache(state, code, this.profile, memory);
    this.untilNextBatch = this.gap = eager ? EAGER_GAP : FIRST_GAP;
  }

  run(budget: number): Stop {
    const { state, code, profile } = this;
    const end = state.cycles + budget;
    for (;;) {
      if (this.untilNextBatch <= 0) this.compileBatch();
      this.runCompiled(end - state.cycles);

      // Compiled code stops short of the limit, of a fault and of a breakpoint; the interpreter is exact.
      const start = state.cycles;
      const stop = interpret(
        state,
        code,
        Math.min(end - start, this.untilNextBatch, INTERPRETER_STINT),
        false,
        profile,
      );
      this.untilNextBatch -= state.cycles - start + ROUND_TRIP;
      if (stop !== 'limit' && stop !== 'jump') return stop;
      if (state.cycles === end) return stopAt(state, state.registers[Register.PC]);
    }
  }

  private runCompiled(budget: number): void {
    const { state, cache } = this;
    const { registers, slots } = state;
    const head = registers[Register.PC];
    if (slots[head] === 0) return;
    cache.functions[slots[head]](registers[Register.A], registers[Register.D], budget, head);
    state.cycles += budget - state.unusedBudget;

    const failedSlot = registers[Register.PC] >> FAILED_SLOT_SHIFT;
    const pc = (registers[Register.PC] &= (1 << FAILED_SLOT_SHIFT) - 1);
    if (failedSlot !== 0) cache.noteFailedGuard(failedSlot, pc);
    if (failedSlot !== 0 || slots[pc] !== 0) return;
    // A shared routine is compiled early, and the profile would otherwise never see where it returns to.
    this.profile.noteComputedJump(pc);
    this.profile.arriveAt(pc);
  }

  private compileBatch(): void {
    if (this.cache.compile(this.profile.takeHot()))
      this.gap = Math.min(Math.ceil(this.gap * GAP_GROWTH), LONGEST_GAP);
    this.untilNextBatch = this.gap;
  }
}
