import { KBD, LCL, ROM_SIZE } from '@n2t/hack';
import { Field } from './predecode';
import { Register, type State, type Stop } from './state';

/** V8 makes better code for a function that returns now and then than for one that is stuck in its loop. */
export const INTERPRETER_STINT = 4096;

/** Runs at most `budget` instructions, a 31-bit number. It stops with `jump` after any jump if `stopAtJump` is set. */
export function interpret(state: State, code: Int16Array, budget: number, stopAtJump: boolean): Stop {
  const { ram, registers, floors, watched, stackEnd, journal } = state;
  const keyboard = KBD | 0;
  let pc = registers[Register.PC] | 0;
  let a = registers[Register.A] | 0;
  let d = registers[Register.D] | 0;
  let left = budget | 0;
  let stop: Stop = 'limit';

  while (left > 0) {
    let word = code[pc];
    if (word >= 0) {
      a = word;
      pc = (pc + 1) | 0;
      word = code[pc];
      left = (left - 1) | 0;
      if (left === 0 || word >= 0) continue;
    }

    if (word & Field.Stop) break;

    let y = a;
    if (word & (Field.ReadM | Field.WriteM)) {
      if (a >>> 0 >= keyboard) {
        if (a !== keyboard) {
          state.fault = describeIllegalAddress(word, a);
          stop = 'fault';
          break;
        }
        if (word & Field.WriteM && watched[a] !== 0) {
          stop = 'write';
          break;
        }
        if (word & Field.ReadM) {
          state.keyboardReads++;
          if (state.watchKeyboard) {
            stop = 'keyboard';
            budget -= left - 1;
            left = 1;
          }
        }
      }
      if (word & Field.ReadM) y = ram[a];
    }

    const control = word & Field.Control;
    const out = control === Field.ControlForD ? d : control === Field.ControlForY ? y : compute(word, d, y);

    let target = -1;
    if (word & Field.Jump) {
      if (word & (out < 0 ? Field.JumpIfNegative : out === 0 ? Field.JumpIfZero : Field.JumpIfPositive)) {
        target = word & Field.JumpToResult ? out : a;
        if (target < 0) {
          state.fault = `cannot jump to ${target}: ROM addresses go from 0 to ${ROM_SIZE - 1}`;
          stop = 'fault';
          break;
        }
      }
    }
    if (word & Field.WriteM) {
      if (a < floors[pc] || watched[a] !== 0) {
        stop = 'write';
        break;
      }
      if (a === 0 && out > stackEnd && ram[0] <= stackEnd && code[pc - 1] === 0) {
        state.fault = `stack overflow: the stack has grown into the heap at RAM[${stackEnd}]`;
        stop = 'fault';
        break;
      }
      ram[a] = out;
    }
    if (word & Field.WriteD) d = out;
    if (word & Field.WriteA) a = out;
    left = (left - 1) | 0;
    if (target < 0) {
      pc = (pc + 1) | 0;
      continue;
    }

    if (journal?.follows[pc]) journal.listener(pc, target, state.cycles + budget - left, ram[LCL]);
    pc = target;
    if (stopAtJump) {
      if (stop === 'limit') stop = 'jump';
      break;
    }
  }

  registers[Register.PC] = pc;
  registers[Register.A] = a;
  registers[Register.D] = d;
  state.cycles += budget - left;
  return stop === 'limit' ? stopAt(state, pc) : stop;
}

/** A program that ends on its last allowed cycle has ended. */
export function stopAt({ breakpoints, rom }: State, pc: number): Stop {
  return breakpoints.has(pc) ? 'breakpoint' : pc >= rom.length ? 'end' : 'limit';
}

function describeIllegalAddress(word: number, address: number): string {
  return `cannot ${word & Field.ReadM ? 'read' : 'write'} RAM[${address}]: addresses go from 0 to ${KBD}`;
}

/**
 * The ALU without a branch: a control bit, shifted to the top and back, is a mask. A `switch` is no faster, and V8
 * throws the loop's optimised code away each time that a program first reaches another of its cases.
 */
function compute(word: number, d: number, m: number): number {
  const x = (d & ~((word << 20) >> 31)) ^ ((word << 21) >> 31);
  const y = (m & ~((word << 22) >> 31)) ^ ((word << 23) >> 31);
  // x + y is (x & y) + (x | y).
  const out = (x & y) + ((x | y) & ((word << 24) >> 31));
  return ((out << 16) >> 16) ^ ((word << 25) >> 31);
}
