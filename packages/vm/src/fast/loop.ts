// The usual commands, in WebAssembly. Each makes all its tests before any effect, and leaves the loop if one fails.
import * as w from '@n2t/wasm';
import { FRAME_SIZE, HEAP_BASE, KEYBOARD, Pointer, R13, STATIC_BASE } from '../mapping';

/** Byte offsets in the memory. RAM comes first. */
export const Layout = {
  /** For each word that has been a return address, the entry that it leads to. */
  returns: 0x10000,
  table: 0x50000,
} as const;

/** 32-bit cells just after RAM, by index. */
export enum Cell {
  Pc = 0x3040,
  Steps,
  KeyboardReads,
}

/** Byte offsets in a command's entry. */
export enum Field {
  Op = 0,
  ArgumentCount = 2,
  Operand = 4,
  /** A segment's pointer, or a call's return address. */
  Extra = 8,
  Next = 12,
}
export const ENTRY_SIZE = 16;

export enum FastOp {
  Leave,
  PushConstant,
  PushFixed,
  PushBased,
  PopFixed,
  PopToFrame,
  PopToHeap,
  Add,
  Sub,
  Neg,
  Eq,
  Gt,
  Lt,
  And,
  Or,
  Not,
  Label,
  Goto,
  IfGoto,
  Function,
  Call,
  Return,
}

enum Local {
  Steps,
  WatchesKeyboard,
  Pc,
  /** In bytes. RAM[0] is brought up to date when the loop is left, so no command here may use it. */
  Sp,
  Address,
  Entry,
  KeyboardReads,
  Count,
}

const { LCL, ARG, THIS, THAT } = Pointer;
/** With SP in this range, an operand or a new frame is on the stack and clear of the pointers. */
const [LOWEST_SP, HIGHEST_SP] = [STATIC_BASE + FRAME_SIZE, HEAP_BASE - FRAME_SIZE];

let compiled: WebAssembly.Module | undefined;

export function loopModule(): WebAssembly.Module {
  return (compiled ??= w.compileFunction(2, Local.Count, loop()));
}

function loop(): w.Code {
  const [pc, sp] = [w.get(Local.Pc), w.get(Local.Sp)];
  const cases = Object.values(commands());
  return [
    w.set(Local.Pc, w.load32(4 * Cell.Pc)),
    w.set(Local.Sp, w.shiftLeft(w.load16(0), 1)),
    w.block(
      'leave',
      w.loop(
        'next',
        w.gotoIf('leave', w.equal(w.get(Local.Steps), 0)),
        w.gotoIf('leave', w.outside(sp, 2 * LOWEST_SP, 2 * HIGHEST_SP)),
        w.choose(w.load8(pc, Field.Op), cases),
      ),
    ),
    w.store16(0, w.shiftRight(sp, 1)),
    w.store32(4 * Cell.Pc, pc),
    w.store32(4 * Cell.Steps, w.get(Local.Steps)),
    w.store32(4 * Cell.KeyboardReads, w.get(Local.KeyboardReads)),
  ];
}

function commands(): Record<FastOp, w.Code> {
  const [pc, sp, address] = [Local.Pc, Local.Sp, Local.Address].map(w.get);
  const [operand, extra] = [w.load32(pc, Field.Operand), w.load32(pc, Field.Extra)];
  const ram = (at: w.Code): w.Code => w.load16(w.shiftLeft(at, 1));
  const setRam = (at: w.Code, value: w.Code): w.Code => w.store16(w.shiftLeft(at, 1), value);
  const leaveIf = (condition: w.Code): w.Code => w.gotoIf('leave', condition);
  const jump = (entry: w.Code): w.Code => [
    w.set(Local.Pc, entry),
    w.increase(Local.Steps, -1),
    w.goto('next'),
  ];
  const done = jump(w.load32(pc, Field.Next));

  const push = (value: w.Code): w.Code => [w.store16(sp, value), w.increase(Local.Sp, 2)];
  const drop = w.increase(Local.Sp, -2);
  const popped = w.load16(sp);
  const top = w.sub(sp, 2);
  const unary = (operation: (y: w.Code) => w.Code): w.Code => [
    w.store16(top, operation(w.load16(top))),
    done,
  ];
  const binary = (operation: (x: w.Code, y: w.Code) => w.Code): w.Code => [
    drop,
    unary((x) => operation(x, popped)),
  ];
  const comparison = (test: typeof w.equal): w.Code => binary((x, y) => w.sub(0, test(x, y)));
  const aim = w.set(Local.Address, w.add(ram(extra), operand));
  const popWithin = (first: number): w.Code => [
    aim,
    leaveIf(w.outside(address, first, KEYBOARD - 1)),
    drop,
    setRam(address, popped),
    done,
  ];

  return {
    [FastOp.Leave]: w.goto('leave'),
    [FastOp.PushConstant]: [push(operand), done],
    [FastOp.PushFixed]: [push(ram(operand)), done],
    [FastOp.PushBased]: [
      aim,
      w.when(
        w.outside(address, 1, KEYBOARD - 1),
        leaveIf(w.or(w.unequal(address, KEYBOARD), w.get(Local.WatchesKeyboard))),
        w.increase(Local.KeyboardReads, 1),
      ),
      push(ram(address)),
      done,
    ],
    [FastOp.PopFixed]: [drop, setRam(operand, popped), done],
    [FastOp.PopToFrame]: popWithin(1),
    // A write below the heap may be watched.
    [FastOp.PopToHeap]: popWithin(HEAP_BASE),
    [FastOp.Add]: binary(w.add),
    [FastOp.Sub]: binary(w.sub),
    [FastOp.Neg]: unary((y) => w.sub(0, y)),
    [FastOp.Eq]: comparison(w.equal),
    [FastOp.Gt]: comparison(w.greater),
    [FastOp.Lt]: comparison(w.less),
    [FastOp.And]: binary(w.and),
    [FastOp.Or]: binary(w.or),
    [FastOp.Not]: unary((y) => w.xor(y, -1)),
    [FastOp.Label]: done,
    [FastOp.Goto]: jump(operand),
    [FastOp.IfGoto]: [drop, w.when(popped, jump(operand)), done],
    [FastOp.Function]: [
      w.set(Local.Address, w.add(sp, w.shiftLeft(operand, 1))),
      leaveIf(w.greater(address, 2 * HEAP_BASE)),
      w.loop('local', w.when(w.less(sp, address), push(0), w.goto('local'))),
      done,
    ],
    [FastOp.Call]: [
      [extra, ram(LCL), ram(ARG), ram(THIS), ram(THAT)].map(push),
      setRam(ARG, w.sub(w.shiftRight(sp, 1), w.add(w.load16(pc, Field.ArgumentCount), FRAME_SIZE))),
      setRam(LCL, w.shiftRight(sp, 1)),
      jump(operand),
    ],
    [FastOp.Return]: [
      w.set(Local.Address, ram(LCL)),
      leaveIf(w.or(w.outside(address, LOWEST_SP, HEAP_BASE), w.outside(ram(ARG), STATIC_BASE, HEAP_BASE))),
      w.set(
        Local.Entry,
        w.load32(w.shiftLeft(w.and(ram(w.sub(address, FRAME_SIZE)), 0xffff), 2), Layout.returns),
      ),
      leaveIf(w.equal(w.get(Local.Entry), 0)),
      setRam(R13, address),
      setRam(R13 + 1, ram(w.sub(address, FRAME_SIZE))),
      setRam(ram(ARG), w.load16(top)),
      w.set(Local.Sp, w.shiftLeft(w.add(ram(ARG), 1), 1)),
      [THAT, THIS, ARG, LCL].map((pointer, depth) => setRam(pointer, ram(w.sub(address, depth + 1)))),
      jump(w.get(Local.Entry)),
    ],
  };
}
