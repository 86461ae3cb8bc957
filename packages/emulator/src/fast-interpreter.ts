// An interpreter in WebAssembly, with a case for each distinct instruction of the program. It needs no warming up.
import { Bit, HEAP, KBD, ROM_SIZE, SP } from '@n2t/hack';
import * as w from '@n2t/wasm';
import { interpret } from './interpreter';
import { listJump } from './journal';
import { Layout } from './layout';
import { Field, stopsAt } from './predecode';
import { countArrival, countWay, noteTarget, noteZone } from './profile';
import { Register, type State, type Stop } from './state';

/** V8 swaps in a function's optimised code only between calls. */
const STINT = 2 ** 16;
/** An entry of the table is a case's number, and above it the value of an A-instruction. */
const ENTRY = { size: 4, shift: 2, valueAt: 2 };

enum Local {
  Budget,
  /** It is -1 if the loop is to stop where there is compiled code, or else 0. */
  SlotMask,
  /** In bytes of the table. */
  Pc,
  A,
  D,
  Out,
  HighestAddress,
  From,
  Spare,
  Count,
}

/** A case is a C-instruction as it is pre-decoded, with these. */
enum Variant {
  /** It does the A-instruction before it too, whose address is known to be good. */
  Paired = 0x10000,
  StaysInHeap = 0x20000,
  MovesStack = 0x40000,
  IsFollowed = 0x80000,
}

/** The first two cases. */
const [LEAVE, LOAD_A] = [0, 1];

type Loop = (budget: number, slotMask: number) => void;

/** Leaves all that is unusual to the plain interpreter, so the two agree exactly. */
export class FastInterpreter {
  private readonly table: Int32Array;
  private readonly cases = new Map<number, number>();
  private compiled: Loop | undefined;
  private code: Int16Array | undefined;

  constructor(
    private readonly state: State,
    private readonly memory: WebAssembly.Memory,
    private readonly keepsProfile = false,
  ) {
    this.table = new Int32Array(memory.buffer, Layout.table, ROM_SIZE + 1);
  }

  /**
   * @param code is a new array whenever the ROM, the breakpoints or the watched instructions have changed.
   * @param toCompiled stop with `jump` on reaching an address that has compiled code.
   */
  run(code: Int16Array, budget: number, toCompiled = false): Stop {
    const { state } = this;
    const compiled = (code === this.code && this.compiled) || this.decode(code);
    for (const end = state.cycles + budget; ;) {
      const start = state.cycles;
      const stint = Math.min(end - start, STINT);
      compiled(stint, toCompiled ? -1 : 0);
      state.settle(stint);
      if (toCompiled && state.cycles > start && state.slots[state.registers[Register.PC]] !== 0)
        return 'jump';
      const stop = interpret(state, code, Math.min(end - state.cycles, 2), false);
      if (stop !== 'limit' || state.cycles === end) return stop;
    }
  }

  private decode(code: Int16Array): Loop {
    const { state, table, cases } = this;
    const known = cases.size;
    const caseFor = (address: number, paired: number): number => {
      const word = code[address];
      const writes = (word & Field.WriteM) !== 0;
      const key =
        (word & 0xffff) |
        paired |
        (state.journal?.follows[address] ? Variant.IsFollowed : 0) |
        (writes && !paired && state.floors[address] > 0 ? Variant.StaysInHeap : 0) |
        (writes && code[address - 1] === SP ? Variant.MovesStack : 0);
      if (!cases.has(key)) cases.set(key, LOAD_A + 1 + cases.size);
      return cases.get(key) ?? LEAVE;
    };
    for (let address = 0; address < state.rom.length; address++) {
      const word = code[address];
      if (word < 0) {
        table[address] = stopsAt(code, address) ? LEAVE : caseFor(address, 0);
        continue;
      }
      const next = code[address + 1];
      const isGood =
        !(next & (Field.ReadM | Field.WriteM)) || (word < KBD && word >= state.floors[address + 1]);
      const pairs = next < 0 && !stopsAt(code, address + 1) && isGood;
      table[address] = (word << 16) | (pairs ? caseFor(address + 1, Variant.Paired) : LOAD_A);
    }
    this.code = code;
    if (this.compiled && cases.size === known) return this.compiled;
    const module = w.compileFunction(2, Local.Count, loopOver([...cases.keys()], state, this.keepsProfile));
    return (this.compiled = w.instantiateFunction(module, this.memory));
  }
}

const [pc, a, d, out] = [Local.Pc, Local.A, Local.D, Local.Out].map(w.get);
const registerAt = (register: Register): number => Layout.registers + 4 * register;
const advance = [w.increase(Local.Pc, ENTRY.size), w.increase(Local.Budget, -1)];
const loadA = [w.set(Local.A, w.load16(pc, Layout.table + ENTRY.valueAt)), advance];
const slotAtPc = w.load16(w.shiftRight(pc, ENTRY.shift - 1), Layout.slots);

function loopOver(keys: readonly number[], state: State, keepsProfile: boolean): w.Code {
  const cases = [
    w.goto('leave'),
    [loadA, w.goto('next')],
    ...keys.map((key) => instruction(key, state, keepsProfile)),
  ];
  return [
    w.set(Local.Pc, w.shiftLeft(w.load32(0, registerAt(Register.PC)), ENTRY.shift)),
    w.set(Local.A, w.load32(0, registerAt(Register.A))),
    w.set(Local.D, w.load32(0, registerAt(Register.D))),
    w.set(Local.HighestAddress, w.load32(0, Layout.highestAddress)),
    w.block(
      'leave',
      w.loop(
        'next',
        w.gotoIf('leave', w.less(w.get(Local.Budget), 2)),
        w.block('jumped', w.choose(w.load16(pc, Layout.table), cases)),
        keepsProfile && [
          countArrival(pc),
          w.gotoIf('next', w.equal(w.and(slotAtPc, w.get(Local.SlotMask)), 0)),
        ],
      ),
    ),
    w.store32(0, w.shiftRight(pc, ENTRY.shift), registerAt(Register.PC)),
    w.store32(0, a, registerAt(Register.A)),
    w.store32(0, d, registerAt(Register.D)),
    w.store32(0, w.get(Local.Budget), Layout.budget),
  ];
}

/** Every test comes before any effect, so that the plain interpreter can start the instruction again. */
function instruction(key: number, { stackEnd, zones }: State, keepsProfile: boolean): w.Code {
  const has = (bits: number): boolean => (key & bits) !== 0;
  const leaveIf = (condition: w.Code): w.Code => w.gotoIf('leave', condition);
  const word = w.shiftLeft(a, 1);
  const target = has(Field.JumpToResult) ? out : a;
  const mayBeNegative = has(Field.JumpToResult) || !has(Variant.Paired);
  const effects = [
    has(Field.WriteM) && w.store16(word, out),
    has(Field.WriteD) && w.set(Local.D, out),
    has(Field.WriteA) && w.set(Local.A, out),
  ];
  const checkAddress = has(Field.WriteM)
    ? leaveIf(w.outside(a, has(Variant.StaysInHeap) ? HEAP : 0, KBD - 1))
    : has(Field.ReadM) && leaveIf(w.above(a, w.get(Local.HighestAddress)));
  const countsWays = keepsProfile && has(Field.Jump) && (key & Field.Jump) !== Field.Jump;
  const [from, to] = [w.get(Local.From), pc].map((place) => w.shiftRight(place, ENTRY.shift));
  return [
    keepsProfile && !has(Variant.Paired) && has(Field.ReadM | Field.WriteM) && noteZone(pc, a, zones),
    has(Variant.Paired) ? loadA : checkAddress,
    has(Field.WriteM) && leaveIf(w.load8(a, Layout.watched)),
    w.set(Local.Out, compute(key, has(Field.ReadM) ? w.load16(word) : a)),
    has(Variant.MovesStack) && leaveIf(w.greater(out, stackEnd)),
    has(Field.Jump) &&
      w.when(
        jumps(key & Field.Jump),
        mayBeNegative && leaveIf(w.less(target, 0)),
        countsWays && countWay(pc, true),
        keepsProfile && !has(Variant.Paired) && noteTarget(pc, target),
        has(Variant.IsFollowed) && w.set(Local.From, pc),
        w.set(Local.Pc, w.shiftLeft(target, ENTRY.shift)),
        w.increase(Local.Budget, -1),
        effects,
        has(Variant.IsFollowed) && leaveIf(listJump(from, to, w.get(Local.Budget), Local.Spare)),
        w.goto(keepsProfile ? 'jumped' : 'next'),
      ),
    countsWays && countWay(pc, false),
    effects,
    advance,
    w.goto('next'),
  ];
}

/** The ALU by its control bits. The compiler folds what is constant. */
function compute(word: number, aOrM: w.Code): w.Code {
  const input = (value: w.Code, zero: number, not: number): w.Code =>
    word & zero ? (word & not ? -1 : 0) : word & not ? w.xor(value, -1) : value;
  const [x, y] = [input(d, Bit.zeroX, Bit.notX), input(aOrM, Bit.zeroY, Bit.notY)];
  const result = word & Bit.add ? w.asWord(w.add(x, y)) : w.and(x, y);
  return word & Bit.notOut ? w.xor(result, -1) : result;
}

/** From JGT to JMP. */
function jumps(bits: number): w.Code {
  return [w.greater, w.equal, w.atLeast, w.less, w.unequal, w.atMost][bits - 1]?.(out, 0) ?? 1;
}
