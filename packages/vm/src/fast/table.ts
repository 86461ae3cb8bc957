import { type Bytecode, Op } from '../bytecode';
import { Trip } from '../interpreter';
import { HEAP_BASE, Pointer } from '../mapping';
import { ENTRY_SIZE, FastOp, Field, Layout } from './loop';

const PLAIN_OPS: Partial<Record<Op, FastOp>> = {
  [Op.PushConstant]: FastOp.PushConstant,
  [Op.Add]: FastOp.Add,
  [Op.Sub]: FastOp.Sub,
  [Op.Neg]: FastOp.Neg,
  [Op.Eq]: FastOp.Eq,
  [Op.Gt]: FastOp.Gt,
  [Op.Lt]: FastOp.Lt,
  [Op.And]: FastOp.And,
  [Op.Or]: FastOp.Or,
  [Op.Not]: FastOp.Not,
  [Op.Label]: FastOp.Label,
  [Op.Goto]: FastOp.Goto,
  [Op.IfGoto]: FastOp.IfGoto,
  [Op.Function]: FastOp.Function,
  [Op.Return]: FastOp.Return,
};

export function offsetOf(command: number): number {
  return Layout.table + ENTRY_SIZE * command;
}

/** Writes the program as the fast loop reads it. Calls are filled in as they are first made. */
export function decodeInto(words: Int32Array, code: Bytecode, trips: Uint8Array): void {
  const { ops, operands, extras, successors } = code;
  for (let index = 0; index < ops.length; index++) {
    const op: Op = ops[index];
    const entry = offsetOf(index) / 4;
    const jumps = op === Op.Goto || op === Op.IfGoto || op === Op.Call;
    words[entry + Field.Op / 4] =
      trips[index] & Trip.Breakpoint ? FastOp.Leave : fastOpFor(op, operands[index], extras[index]);
    words[entry + Field.Operand / 4] = jumps ? offsetOf(operands[index]) : operands[index];
    words[entry + Field.Extra / 4] = extras[index];
    words[entry + Field.Next / 4] = offsetOf(successors[index]);
  }
}

function fastOpFor(op: Op, operand: number, base: number): FastOp {
  switch (op) {
    case Op.PushFixed:
      return operand < HEAP_BASE ? FastOp.PushFixed : FastOp.Leave;
    case Op.PopFixed:
      return operand < HEAP_BASE ? FastOp.PopFixed : FastOp.Leave;
    case Op.PushBased:
      return FastOp.PushBased;
    case Op.PopBased:
      return base >= Pointer.THIS ? FastOp.PopToHeap : FastOp.PopToFrame;
    default:
      return PLAIN_OPS[op] ?? FastOp.Leave;
  }
}
