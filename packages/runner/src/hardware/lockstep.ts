import { Register } from '@n2t/emulator';
import { encodeCompute, KBD, MAX_CONSTANT, toWord } from '@n2t/hack';
import { type Circuit, type Node, Simulator } from '@n2t/hardware';
import type { Machine } from '../machine';
import { addChecks, type Check, type Checks, type Signal } from './checks';
import { type ComputerParts, findParts, type Wire } from './parts';
import { addReference, type Reference } from './reference';

/** Where the user's computer and the reference disagree. Values are signed. */
export interface Difference {
  /** The instructions that ran well before the one at fault. */
  readonly cycles: number;
  readonly signal: Signal;
  readonly expected: number;
  readonly actual: number;
  readonly address?: number;
  /** Two pins that should be joined, and are not. */
  readonly unjoined?: readonly [from: string, to: string];
}

const CLEAR_D = encodeCompute('D', '0', '');
const JUMP = encodeCompute('', '0', 'JMP');

/** The user's computer beside a reference. It runs until the two disagree. */
export class Lockstep {
  /** Of the program's own instructions. */
  cycles = 0;
  readonly parts: ComputerParts;
  private readonly reference: Reference;
  private readonly checks: Checks;
  private readonly simulator: Simulator;
  private readonly rom: Uint16Array;
  private readonly ram: Uint16Array;

  /** It adds to the circuit's netlist, so a circuit serves for one run. */
  constructor(
    private readonly circuit: Circuit,
    program: Uint16Array,
  ) {
    const { netlist } = circuit;
    const parts = (this.parts = findParts(circuit));
    this.reference = addReference(netlist, parts.rom.read);
    const { after, during } = (this.checks = addChecks(netlist, parts, this.reference));
    const failures = [...after, ...during].map(({ fails }) => fails).reduce((x, y) => netlist.or(x, y));
    this.simulator = new Simulator(circuit, { stopWhen: netlist.not(netlist.isZero(failures), 1) });
    this.rom = this.simulator.wordsOf(parts.rom);
    this.ram = this.simulator.wordsOf(this.reference.ram);
    this.rom.set(program);
  }

  /** Before the first cycle. Words of the user's own RAM chips are stored by instructions, which may go wrong. */
  fill(ram: Int16Array): Difference | undefined {
    const instructions: number[] = [];
    for (const { start, end, memory } of this.parts.regions) {
      const words = ram.subarray(start, end);
      if (memory) for (const to of [this.simulator.wordsOf(memory), this.ram.subarray(start)]) to.set(words);
      else words.forEach((value, at) => value !== 0 && instructions.push(...storing(value, start + at)));
    }
    for (const word of instructions.length > 0 ? [...instructions, CLEAR_D, 0, JUMP] : []) {
      const difference = this.withInstruction(word, () => this.clock(1));
      if (difference) return difference;
    }
    this.cycles = 0;
    return undefined;
  }

  /** @param word is the keyboard's word in the emulator, which differs from the key if the program has written it. */
  press(key: number, word: number): void {
    this.simulator.set(this.circuit.key, key);
    this.ram[KBD] = word;
  }

  /** Makes this many cycles, unless it finds a difference first. */
  clock(cycles: number): Difference | undefined {
    const made = this.simulator.run(cycles);
    this.cycles += made;
    return (
      this.firstFailure(this.checks.after, this.cycles - 1) ??
      (made < cycles ? this.firstFailure(this.checks.during, this.cycles) : undefined)
    );
  }

  /** The reference is a second definition of the Hack computer, so it is itself held to the emulator. */
  isReferenceAt({ registers }: Machine): boolean {
    const { pc, a, d } = this.reference;
    return (
      this.signed(pc) === (registers[Register.PC] & MAX_CONSTANT) &&
      this.signed(a) === registers[Register.A] &&
      this.signed(d) === registers[Register.D]
    );
  }

  /** After the last cycle, has the CPU show the registers that could not be watched, and copies them to `machine`. */
  readBackRegisters(machine: Machine): Difference | undefined {
    const { parts, reference, simulator, cycles } = this;
    let first: Difference | undefined;
    for (const [signal, watched, right] of [
      ['A', parts.a, reference.a],
      ['D', parts.d, reference.d],
    ] as const) {
      if (watched !== undefined) continue;
      this.withInstruction(encodeCompute('M', signal, ''), () => simulator.evaluate());
      const [expected, actual] = [this.signed(right), this.signed(parts.cpu.outM)];
      if (expected === actual) continue;
      first ??= { cycles, signal, expected, actual };
      machine.registers[Register[signal]] = actual;
    }
    return first;
  }

  /** The same for each word of the user's own RAM chips that is `wanted` or should not be 0. It overwrites A and PC. */
  readBackRam(machine: Machine, wanted: (address: number) => boolean): Difference | undefined {
    const { parts, simulator, cycles } = this;
    let first: Difference | undefined;
    for (const { start, end } of parts.regions.filter(({ memory }) => !memory))
      for (let address = start; address < end; address++) {
        if (this.ram[address] === 0 && !wanted(address)) continue;
        this.withInstruction(address, () => {
          simulator.tick();
          simulator.tock();
        });
        const [expected, actual] = [toWord(this.ram[address]), this.signed(parts.cpu.inM)];
        if (expected === actual) continue;
        first ??= { cycles, signal: 'RAM', expected, actual, address };
        machine.ram[address] = actual;
      }
    return first;
  }

  private withInstruction<T>(word: number, work: () => T): T {
    const pc = this.simulator.valueOf(this.parts.cpu.pc);
    const own = this.rom[pc];
    this.rom[pc] = word;
    const result = work();
    this.rom[pc] = own;
    return result;
  }

  private firstFailure(checks: readonly Check[], cycles: number): Difference | undefined {
    const check = checks.find(({ fails }) => this.signed(fails) !== 0);
    if (!check) return undefined;
    const { signal, expected, actual, address } = check;
    const isBroken = ({ from, to }: Wire): boolean => this.signed(from[1]) !== this.signed(to[1]);
    const wire = address === undefined ? check.wire : this.parts.memoryWires.find(isBroken);
    return {
      cycles: Math.max(cycles, 0),
      signal,
      expected: this.signed(expected),
      actual: this.signed(actual),
      address: address === undefined ? undefined : this.signed(address),
      unjoined: wire && [wire.from[0], wire.to[0]],
    };
  }

  private signed(node: Node): number {
    return toWord(this.simulator.valueOf(node));
  }
}

function storing(value: number, address: number): number[] {
  const load = value < 0 ? [~value, encodeCompute('D', '!A', '')] : [value, encodeCompute('D', 'A', '')];
  return [...load, address, encodeCompute('M', 'D', '')];
}
