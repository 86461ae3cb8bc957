// Tests a guess at what a command's code does, by running that code again on other values.
import type { Candidate } from './candidate';
import type { Parting } from './parting';
import { CYCLES_PER_COMMAND } from './reference';

/** Put into a word to see where it turns up, or whether it is overwritten. */
export const TRACER = 12321;

type Changes = readonly (readonly [address: number, value: number])[];

/** A copy of the machine at the start of the parting's command, with some words changed. */
export function restart({ pair, start, writes }: Parting, changes: Changes): Candidate {
  const copy = pair.candidate.copyAt(start, writes);
  for (const [address, value] of changes) copy.poke(address, value);
  return copy;
}

/** The RAM that the command then leaves. Whichever way it branches, it has ended at the next command's first write. */
export function rerun(parting: Parting, changes: Changes): Int16Array {
  const { cycles } = parting.pair.candidate.computer;
  const original = restart(parting, []);
  while (original.computer.cycles < cycles && original.step());
  const end = original.runUntil(() => true, CYCLES_PER_COMMAND) ? original.written?.pc : undefined;

  const copy = restart(parting, changes);
  while (copy.computer.pc !== end && copy.computer.cycles < cycles + CYCLES_PER_COMMAND && copy.step());
  return copy.computer.ram;
}
