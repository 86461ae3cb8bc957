import { Op, Trip, type VmInterpreter } from '@n2t/vm';
import type { Shadow } from './shadow';
import { Tag, tagOfBinary, tagOfSum } from './tags';

/** An enum, so that the bundler writes each value into the loop. */
enum Ram {
  SP = 0,
  THIS = 3,
  /** The fast path needs two words below SP, and one above it, that are on the stack. */
  LowestTop = 258,
  Heap = 2048,
  Keyboard = 24576,
}

/**
 * Runs commands, values and tags together, for as long as they are ordinary: no call, no unknown value, nothing that
 * could be an error or stop the machine. It does what `Shadow` and the interpreter do, and is tested against them.
 */
export function runOrdinaryCommands(vm: VmInterpreter, shadow: Shadow, steps: number): void {
  const { ram, trips } = vm;
  const { ops, operands, extras, successors } = vm.code;
  const { tags } = shadow;
  const { starts, ends } = shadow.blocks;
  const isAllocating = shadow.allocator.request !== undefined;
  let pc = vm.pc | 0;
  let sp = ram[Ram.SP] | 0;
  let left = steps | 0;

  run: for (; left > 0; left--) {
    if (sp < Ram.LowestTop || sp >= Ram.Heap || trips[pc] & Trip.Breakpoint) break;
    const op: Op = ops[pc];
    const operand = operands[pc];
    switch (op) {
      case Op.PushConstant:
        ram[sp] = operand;
        tags[sp++] = Tag.Plain;
        break;
      case Op.PushFixed:
        if (operand >= Ram.Heap) break run;
        ram[sp] = ram[operand];
        tags[sp++] = tags[operand];
        break;
      case Op.PopFixed:
        if (operand >= Ram.Heap) break run;
        ram[operand] = ram[--sp];
        tags[operand] = tags[sp];
        break;
      case Op.PushBased:
      case Op.PopBased: {
        const base = extras[pc];
        const address = ram[base] + operand;
        const pointer = tags[base];
        const isOrdinary =
          base < Ram.THIS
            ? address > Ram.SP && address < Ram.Heap
            : pointer >= Tag.FirstBlock
              ? address >= starts[pointer] && address < ends[pointer]
              : pointer >= Tag.Plain && address >= Ram.Heap && address < Ram.Keyboard;
        if (!isOrdinary) break run;
        if (op === Op.PushBased) {
          if (tags[address] < 0) break run;
          ram[sp] = ram[address];
          tags[sp++] = tags[address];
        } else {
          if (isAllocating && base >= Ram.THIS) break run;
          ram[address] = ram[--sp];
          tags[address] = tags[sp];
        }
        break;
      }
      case Op.Neg:
      case Op.Not:
        if (tags[sp - 1] !== Tag.Plain) break run;
        ram[sp - 1] = op === Op.Neg ? -ram[sp - 1] : ~ram[sp - 1];
        break;
      case Op.Add:
      case Op.Sub:
      case Op.Eq:
      case Op.Gt:
      case Op.Lt:
      case Op.And:
      case Op.Or: {
        const y = ram[--sp];
        const x = ram[sp - 1];
        const either = tags[sp - 1] | tags[sp];
        if (either !== Tag.Plain) {
          tags[sp - 1] =
            op === Op.Add && either > 0
              ? tagOfSum(tags[sp - 1], tags[sp])
              : tagOfBinary(op, x, tags[sp - 1], y, tags[sp]);
        }
        ram[sp - 1] = compute(op, x, y);
        break;
      }
      case Op.Goto:
        pc = operand;
        continue;
      case Op.IfGoto:
        if (tags[sp - 1] < 0) break run;
        if (ram[--sp] === 0) break;
        pc = operand;
        continue;
      case Op.Function:
        if (sp + operand >= Ram.Heap) break run;
        for (const end = sp + operand; sp < end; sp++) ram[sp] = tags[sp] = 0;
        break;
      default:
        break run;
    }
    pc = successors[pc];
  }
  ram[Ram.SP] = sp;
  vm.pc = pc;
  vm.cycles += steps - left;
}

function compute(op: Op, x: number, y: number): number {
  // prettier-ignore
  switch (op) {
    case Op.Add: return x + y;
    case Op.Sub: return x - y;
    case Op.Eq:  return x === y ? -1 : 0;
    case Op.Gt:  return x > y ? -1 : 0;
    case Op.Lt:  return x < y ? -1 : 0;
    case Op.And: return x & y;
    default:     return x | y;
  }
}
