import { Computer, type JumpTarget, Register, type Rom } from '@n2t/toolchain';
import type { Words } from './words';

/** More than a search for one command's result ever takes back. */
const MOST_LOGGED = 2 ** 17;

export interface Write {
  readonly cycle: number;
  readonly pc: number;
  readonly address: number;
  readonly old: number;
  readonly value: number;
}

export interface Jump {
  readonly cycle: number;
  readonly from: number;
  readonly to: number;
  /** Its target was not the constant just before it. */
  readonly isComputed: boolean;
}

/** The Hack computer with the translation in it, an instruction at a time, with a log of the stretch since `begin`. */
export class Candidate {
  readonly computer: Computer;
  writes: Write[] = [];
  jumps: Jump[] = [];
  /** What the last instruction wrote, if it did. */
  written: Write | undefined;
  /** Why it can go no further. */
  stop: 'end' | 'fault' | 'limit' | undefined;
  start = { pc: 0, a: 0, d: 0, cycles: 0 };

  /** @param limit how many cycles to run at most. */
  constructor(
    private readonly rom: Rom,
    jumpTarget: JumpTarget | undefined,
    private readonly limit: number,
    private readonly changed: Words,
  ) {
    this.computer = new Computer(rom.words, { engine: 'interpreter', jumpTarget });
  }

  /** Says whether an instruction ran. */
  step(): boolean {
    const { computer } = this;
    const { pc, ram, cycles } = computer;
    this.written = undefined;
    if (pc >= this.rom.words.length || cycles >= this.limit)
      this.stop = cycles < this.limit ? 'end' : 'limit';
    if (this.stop) return false;
    const address = computer.nextWrite();
    const old = address === undefined ? 0 : ram[address];
    const stop = computer.runToJump(1);
    if (stop === 'fault') {
      this.stop = stop;
      return false;
    }
    if (address !== undefined) {
      this.changed.add(address);
      this.written = { cycle: cycles, pc, address, old, value: ram[address] };
      if (this.writes.length < MOST_LOGGED) this.writes.push(this.written);
    }
    if (stop === 'jump' && this.jumps.length < MOST_LOGGED)
      this.jumps.push({
        cycle: cycles,
        from: pc,
        to: computer.pc,
        isComputed: this.rom.words[pc - 1] !== computer.pc,
      });
    return true;
  }

  begin(): void {
    const { pc, registers, cycles } = this.computer;
    this.start = { pc, a: registers[Register.A], d: registers[Register.D], cycles };
    this.writes = [];
    this.jumps = [];
  }

  /** Takes back the stretch, which has to be a short one. */
  rewind(): void {
    const { computer, start } = this;
    for (const { address, old } of this.writes.toReversed()) {
      computer.ram[address] = old;
      this.changed.add(address);
    }
    computer.registers.set([start.pc, start.a, start.d]);
    computer.cycles = start.cycles;
    this.stop = undefined;
    this.begin();
  }
}
