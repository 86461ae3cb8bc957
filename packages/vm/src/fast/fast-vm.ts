import { allocateMemory, instantiateFunction } from '@n2t/wasm';
import { Bytecode, Op } from '../bytecode';
import { VmInterpreter, type VmStop } from '../interpreter';
import type { VmProgram } from '../program';
import { Cell, ENTRY_SIZE, Field, FastOp, Layout, loopModule } from './loop';
import { decodeInto, offsetOf } from './table';

/** V8 swaps in a function's optimised code only between calls. */
const STINT = 2 ** 16;
/** A run of fewer steps than this is over before WebAssembly would have paid for itself. */
const WORTH_COMPILING = 20_000;
/** While the fast loop can do nothing, as when SP is outside the stack, it is tried less and less often. */
const MOST_PLAIN_STEPS = 256;

/** The VM interpreter with a loop in WebAssembly for the usual commands. All else is left to the plain one. */
export class FastVm extends VmInterpreter {
  private readonly memory: WebAssembly.Memory | undefined;
  private readonly words: Int32Array;
  private loop: ((steps: number, watchesKeyboard: number) => void) | undefined;
  private isDecoded = false;

  /** @param isEager use the fast loop from the first step, so that small tests reach it. */
  constructor(
    program: VmProgram,
    private readonly isEager = false,
  ) {
    const code = new Bytecode(program);
    const memory = allocateMemory(Layout.table + ENTRY_SIZE * code.ops.length);
    super(program, code, memory?.buffer);
    this.memory = memory;
    this.words = new Int32Array(memory?.buffer ?? new ArrayBuffer(0));
  }

  override setBreakpoint(index: number): void {
    super.setBreakpoint(index);
    this.isDecoded = false;
  }

  override run(steps: number): VmStop {
    const { memory, words } = this;
    if (!memory || (!this.loop && !this.isEager && this.cycles + steps < WORTH_COMPILING))
      return super.run(steps);
    const loop = (this.loop ??= instantiateFunction(loopModule(), memory));
    if (!this.isDecoded) decodeInto(words, this.code, this.trips);
    this.isDecoded = true;

    let plainSteps = 1;
    for (const end = this.cycles + steps; ;) {
      const stint = Math.min(end - this.cycles, STINT);
      words[Cell.Pc] = offsetOf(this.pc);
      loop(stint, Number(this.watchKeyboard));
      const taken = stint - words[Cell.Steps];
      this.pc = (words[Cell.Pc] - Layout.table) / ENTRY_SIZE;
      this.cycles += taken;
      this.keyboardReads += words[Cell.KeyboardReads];

      plainSteps = taken > 0 ? 1 : Math.min(2 * plainSteps, MOST_PLAIN_STEPS);
      const { pc, cycles } = this;
      const stop = super.run(Math.min(end - cycles, plainSteps));
      if (this.cycles > cycles && this.code.ops[pc] === Op.Call) this.learnCall(pc);
      if (stop !== 'limit' || this.cycles === end) return stop;
    }
  }

  /** A large program's return addresses are numbered as they come, so a call is made plainly the first time. */
  private learnCall(pc: number): void {
    const { words, code } = this;
    const word = this.returnAddresses.encode(code.successors[pc]);
    if (word === undefined || this.trips[pc] !== 0) return;
    words[(offsetOf(pc) + Field.Op) / 4] = FastOp.Call | (code.extras[pc] << 16);
    words[(offsetOf(pc) + Field.Extra) / 4] = word;
    words[Layout.returns / 4 + word] = offsetOf(code.successors[pc]);
  }
}
