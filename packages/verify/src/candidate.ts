import { Computer, type JumpTarget, Register } from '@n2t/emulator';
import { Bit } from '@n2t/hack';
import { Pointer } from '@n2t/vm';
import { asAddress, WIDE_ROM_SIZE, WideComputer, type WideRom } from './wide-rom';
import { Words } from './words';

/** In cycles without a write. */
const REST = 200;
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
  readonly isConditional: boolean;
}

/** A moment of the stretch, to go back to. */
export interface Mark {
  readonly pc: number;
  readonly a: number;
  readonly d: number;
  readonly cycles: number;
  /** How many of each had been logged. */
  readonly writes: number;
  readonly jumps: number;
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
  start: Mark = { pc: 0, a: 0, d: 0, cycles: 0, writes: 0, jumps: 0 };
  private lastWriteAt = 0;

  /** @param limit how many cycles to run at most. */
  constructor(
    private readonly rom: WideRom,
    private readonly jumpTarget: JumpTarget | undefined,
    private readonly limit: number,
    private readonly changed: Words,
  ) {
    this.computer = rom.loads
      ? new WideComputer(rom, jumpTarget)
      : new Computer(rom.words, { engine: 'plain', jumpTarget });
  }

  /** It has ended, or goes round a loop that writes nothing. */
  get isAtRest(): boolean {
    return this.stop === 'end' || (!this.stop && this.computer.cycles - this.lastWriteAt > REST);
  }

  /** The next instruction is a conditional jump. */
  get isAtBranch(): boolean {
    const word = this.rom.words[this.computer.pc];
    return word >= Bit.compute && (word & Bit.jump) !== 0 && (word & Bit.jump) !== Bit.jump;
  }

  /** The next instruction loads an address that no word can hold. */
  get isOutOfAddresses(): boolean {
    return (this.rom.loads?.get(this.computer.pc) ?? 0) >= WIDE_ROM_SIZE;
  }

  /** Says whether an instruction ran. */
  step(): boolean {
    const { computer } = this;
    const { pc, ram, cycles } = computer;
    this.written = undefined;
    if (pc >= this.rom.words.length || cycles >= this.limit)
      this.stop = cycles < this.limit ? 'end' : 'limit';
    else if (this.isOutOfAddresses) this.stop = 'limit';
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
      this.lastWriteAt = cycles;
      this.written = { cycle: cycles, pc, address, old, value: ram[address] };
      if (this.writes.length < MOST_LOGGED) this.writes.push(this.written);
    }
    if (stop === 'jump' && this.jumps.length < MOST_LOGGED)
      this.jumps.push({
        cycle: cycles,
        from: pc,
        to: computer.pc,
        isComputed: (this.rom.loads?.get(pc - 1) ?? this.rom.words[pc - 1]) !== computer.pc,
        isConditional: (this.rom.words[pc] & Bit.jump) !== Bit.jump,
      });
    return true;
  }

  /** Runs until `isDone` after a write, and says whether that came. It may move SP only so often. */
  runUntil(isDone: () => boolean, cycles: number, moves = Infinity): boolean {
    for (let left = cycles; left > 0 && this.step(); left--) {
      if (this.written?.address === Pointer.SP && moves-- === 0) return false;
      if (this.written && isDone()) return true;
    }
    return false;
  }

  /** Changes a word for an experiment, which `backTo` ends. */
  poke(address: number, value: number): void {
    const { pc, ram, cycles } = this.computer;
    this.writes.push({ cycle: cycles, pc, address, old: ram[address], value });
    ram[address] = value;
  }

  /** Runs the conditional jump that is next, and goes where it does not. */
  takeOtherBranch(): void {
    const { pc, a } = this.mark();
    this.step();
    this.computer.registers[Register.PC] = this.computer.pc === pc + 1 ? asAddress(a) : pc + 1;
  }

  begin(): void {
    this.writes = [];
    this.jumps = [];
    this.start = this.mark();
  }

  mark(): Mark {
    const { pc, registers, cycles } = this.computer;
    const [a, d] = [registers[Register.A], registers[Register.D]];
    return { pc, a, d, cycles, writes: this.writes.length, jumps: this.jumps.length };
  }

  /** Takes back the end of the stretch, which has to be a short one. Logs that were handed out stay as they are. */
  backTo({ pc, a, d, cycles, writes, jumps }: Mark): void {
    const { computer } = this;
    for (const { address, old } of this.writes.slice(writes).reverse()) {
      computer.ram[address] = old;
      this.changed.add(address);
    }
    computer.registers.set([pc, a, d]);
    computer.cycles = this.lastWriteAt = cycles;
    this.stop = undefined;
    this.writes = this.writes.slice(0, writes);
    this.jumps = this.jumps.slice(0, jumps);
  }

  rewind(): void {
    this.backTo(this.start);
  }

  /** Another machine, as this one was before its latest writes. */
  copyAt(start: Mark, writesSince: readonly Write[]): Candidate {
    const copy = new Candidate(this.rom, this.jumpTarget, Infinity, new Words());
    copy.computer.ram.set(this.computer.ram);
    copy.writes = [...writesSince];
    copy.start = start;
    copy.rewind();
    return copy;
  }
}
