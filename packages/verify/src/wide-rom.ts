// The book's translation of a game with its OS is often larger than the ROM. It can still be compared, on a computer
// that uses all sixteen bits of a word for an address.
import { Computer, type JumpTarget, Register } from '@n2t/emulator';
import { assemble, type Assembly, Bit, isInstruction, type Rom, toWord } from '@n2t/hack';
import { type Outcome, Report } from '@n2t/source';

/** A return address has to fit in a word. */
export const WIDE_ROM_SIZE = 2 ** 16;

const JUMP_BITS = 3;
/** The bits of a C-instruction that say what it computes, and where that goes. */
const COMPUTATIONS = 2 ** 10;

export interface WideRom extends Rom {
  /** By its own address, what each `@label` loads, since the words have no room for it. Only a ROM that is too large has it. */
  readonly loads?: ReadonlyMap<number, number>;
}

/** The assembler gets each different instruction once, in the order of first use, which is that of the variables. */
export function assembleWide(
  assembly: Assembly,
  labels: Map<string, number>,
  path: string,
): Outcome<WideRom> {
  const report = new Report();
  const instructions = assembly.filter(({ statement }) => isInstruction(statement));
  const loads = new Map<number, number>();
  const positions = new Map<string, number>();
  const different: Assembly[number][] = [];
  const uses = instructions.map((line, address) => {
    const { statement } = line;
    const label = statement.kind === 'address' ? labels.get(String(statement.value)) : undefined;
    if (label !== undefined) return void loads.set(address, label);
    const key = JSON.stringify(statement);
    if (!positions.has(key)) positions.set(key, different.push(line) - 1);
    return positions.get(key);
  });
  const rom = report.take(assemble(different, path));
  return report.finish(
    rom && {
      words: Uint16Array.from(uses, (position) => (position === undefined ? 0 : rom.words[position])),
      labels,
      variables: rom.variables,
      origins: instructions.map(({ origin }) => origin),
      loads,
    },
  );
}

/** It fetches and jumps by itself. A Hack computer, whose ROM has every computation with its result in D, does the rest. */
export class WideComputer extends Computer {
  constructor(
    private readonly rom: WideRom,
    private readonly jumpTarget: JumpTarget | undefined,
  ) {
    super(
      Uint16Array.from(
        { length: COMPUTATIONS },
        (_, computation) => Bit.compute | Bit.unused | (computation << JUMP_BITS) | Bit.writeD,
      ),
      { engine: 'interpreter' },
    );
  }

  /** Runs one instruction. */
  override runToJump(): ReturnType<Computer['runToJump']> {
    const { registers, pc } = this;
    const word = this.rom.words[pc];
    if (word < Bit.compute) {
      registers[Register.A] = toWord(this.rom.loads?.get(pc) ?? word);
      registers[Register.PC]++;
      this.cycles++;
      return 'limit';
    }
    const [a, d] = [registers[Register.A], registers[Register.D]];
    registers[Register.PC] = (word >> JUMP_BITS) % COMPUTATIONS;
    const stop = super.runToJump(1);
    registers[Register.PC] = pc;
    if (stop === 'fault') return stop;
    const result = registers[Register.D];
    if (!(word & Bit.writeD)) registers[Register.D] = d;
    const jumps =
      word & (result < 0 ? Bit.jumpIfNegative : result === 0 ? Bit.jumpIfZero : Bit.jumpIfPositive);
    const target = this.jumpTarget === 'new' ? registers[Register.A] : a;
    registers[Register.PC] = jumps ? asAddress(target) : pc + 1;
    return jumps ? 'jump' : 'limit';
  }

  override nextWrite(): number | undefined {
    const word = this.rom.words[this.pc];
    return word >= Bit.compute && word & Bit.writeM ? this.registers[Register.A] : undefined;
  }
}

export function asAddress(word: number): number {
  return word & (WIDE_ROM_SIZE - 1);
}
