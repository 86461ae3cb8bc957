// Says in the book's words what the hardware did wrong.
import { Register } from '@n2t/emulator';
import { alu, Bit, disassemble, jumpsOn } from '@n2t/hack';
import { unwrap } from '@n2t/source';
import type { Machine } from '../machine';
import type { Difference } from './lockstep';

export function printInstruction(word: number): string {
  const none = new Map<string, number>();
  return unwrap(
    disassemble({ words: Uint16Array.of(word), origins: [], labels: none, variables: none }),
  ).split(/\s/)[0];
}

/** @param machine is about to run `word`, the instruction at fault. */
export function describeDifference(difference: Difference, word: number, machine: Machine): string {
  const { signal, expected, actual, address, unjoined } = difference;
  const [a, d] = [Register.A, Register.D].map((register) => machine.registers[register]);
  const m = machine.ram[a] ?? 0;
  const computes = word >= Bit.compute;
  const usesY = !(word & Bit.zeroY);
  const usesA = usesY || word & (Bit.writeM | Bit.jump);
  const given = [
    ...(usesA ? [`A=${a}`] : []),
    ...(word & Bit.zeroX ? [] : [`D=${d}`]),
    ...(usesY && word & Bit.readM ? [`M=${m}`] : []),
  ];
  const subject = `\`${printInstruction(word)}\`${computes && given.length > 0 ? ` with ${given.join(', ')}` : ''}`;
  const leaves = (place: string): string => `${subject} leaves ${actual} in ${place}, not ${expected}`;

  switch (signal) {
    case 'PC': {
      const jumps = computes && jumpsOn(word, alu(word, d, word & Bit.readM ? m : a));
      if (jumps && actual === machine.pc + 1) return `${subject} does not jump`;
      if (jumps) return `${subject} jumps to ${actual}, not to ${expected}`;
      return actual === a && actual !== machine.pc ? `${subject} jumps, and should not` : leaves('PC');
    }
    case 'A':
    case 'D':
      return leaves(signal);
    case 'RAM':
      return leaves(`RAM[${address}]`);
    case 'wire':
      return `${unjoined?.[1]} is ${actual}, while ${unjoined?.[0]} is ${expected}`;
    case 'writeM':
      return `${subject} ${expected ? 'does not set writeM' : 'sets writeM, and should not'}`;
    case 'addressM':
    case 'outM':
      return `${subject} puts ${actual} on ${signal}, not ${expected}`;
    case 'inM':
      return `\`${printInstruction(word)}\` reads ${actual} from RAM[${address}], not ${expected}`;
  }
}

/** The chip to look at first. */
export function suspectOf({ signal, unjoined }: Difference): 'Computer' | 'Memory' | 'CPU' {
  return unjoined ? 'Computer' : signal === 'inM' || signal === 'RAM' ? 'Memory' : 'CPU';
}
