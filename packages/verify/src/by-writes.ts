import { KBD } from '@n2t/hack';
import { compareAtEnd, reaches, SPARE_CYCLES } from './catch-up';
import type { Pair } from './pair';
import { type Alignment, type Parting, partingOf } from './parting';

/** Whenever the VM code jumps or calls, the assembly's writes have to lead it through the same state. */
export const byJumps: Alignment = (pair) => {
  const { reference, candidate } = pair;
  while (!reference.ended) {
    pair.stepReference();
    const { command, y } = reference.last ?? {};
    const hasJumped =
      command?.kind === 'goto' || command?.kind === 'call' || (command?.kind === 'if-goto' && y !== 0);
    if (!hasJumped || reference.ended) continue;
    if (!reaches(pair, reference.allowance + SPARE_CYCLES))
      return candidate.stop === 'limit'
        ? undefined
        : { ...partingOf(pair, candidate.stop === 'fault' ? 'astray' : 'unmatched', []), isDoubtful: true };
    pair.accept();
  }
  return compareAtEnd(pair);
};

/** Whenever the VM code changes a word from `lowest` up, the assembly has to change that word next, and to the same. */
export function byWrites(lowest: number): Alignment {
  return (pair) => {
    const { reference, candidate, expected, actual } = pair;
    while (!reference.ended) {
      pair.stepReference();
      const address = reference.last?.target ?? -1;
      if (address < lowest || address >= KBD || actual[address] === expected[address]) continue;
      const parting = followWrite(pair, address, lowest);
      if (parting || candidate.stop === 'limit') return parting;
      // The stretch goes on, since a wrong value can lie on the stack for long before it is written.
      candidate.begin();
      reference.allowance = 0;
    }
    return compareAtEnd(pair);
  };
}

function followWrite(pair: Pair, address: number, lowest: number): Parting | undefined {
  const { reference, candidate, expected, actual } = pair;
  const differencesAt = (...addresses: number[]): Parting['differences'] =>
    pair.differences().filter((difference) => addresses.includes(difference.address));
  let firstWrong: Parting['differences'] | undefined;
  for (let left = reference.allowance + SPARE_CYCLES; left > 0 && candidate.step(); left--) {
    const { written } = candidate;
    if (!written || written.address < lowest || written.value === written.old) continue;
    if (actual[address] === expected[address]) return undefined;
    firstWrong ??= differencesAt(address, written.address);
    // A word may pass through other values on its way to the right one.
    if (written.address !== address) break;
  }
  if (candidate.stop === 'limit') return undefined;
  const kind = !firstWrong && candidate.stop === 'fault' ? 'astray' : 'values';
  return { ...partingOf(pair, kind, firstWrong ?? differencesAt(address)), isDoubtful: true };
}
