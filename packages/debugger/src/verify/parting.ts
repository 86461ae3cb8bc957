import { Pointer } from '@n2t/toolchain';
import type { Jump, Write } from './candidate';
import type { Difference, Pair } from './pair';
import type { Deed } from './reference';

/** Where a translation left the VM code. The pair is as it was then. */
export interface Parting {
  readonly pair: Pair;
  /** The commands between the last comparison and this one. There are none at the start. */
  readonly first: Deed | undefined;
  readonly last: Deed | undefined;
  /** The one of them that is at fault, if that is known. */
  readonly blamed: Deed | undefined;
  /** Assembly that is `astray` did not get to where the VM code did; if `restless`, it did not stay at the end. */
  readonly kind: 'values' | 'astray' | 'restless' | 'bootstrap';
  readonly differences: readonly Difference[];
  readonly writes: readonly Write[];
  readonly jumps: readonly Jump[];
  /** An optimising translator could look the same, and catch up later. */
  readonly isDoubtful: boolean;
}

/** Runs a pair to its end in step, and gives where they part, if they do. */
export type Alignment = (pair: Pair) => Parting | undefined;

export function partingOf(
  pair: Pair,
  kind: Parting['kind'],
  differences: readonly Difference[] = pair.differences(),
): Parting {
  const { first, candidate } = pair;
  const last = first && pair.reference.last;
  return {
    pair,
    first,
    last,
    blamed: first === last ? last : undefined,
    kind,
    differences,
    writes: candidate.writes,
    jumps: candidate.jumps,
    isDoubtful: kind === 'astray',
  };
}

export function blameLastJump(parting: Parting): Parting {
  const lastWrite = parting.writes.at(-1)?.cycle ?? -1;
  return { ...parting, blamed: parting.last, jumps: parting.jumps.filter(({ cycle }) => cycle > lastWrite) };
}

/** Whether all that differs is that the top of the stack has not been pushed, as when it is kept in D. */
export function onlyLagsBehind([stackPointer, ...others]: readonly Difference[]): boolean {
  const { address, expected, actual = 0 } = stackPointer;
  return (
    address === Pointer.SP &&
    actual < expected &&
    others.every((other) => other.address >= actual - 1 && other.address < expected)
  );
}
