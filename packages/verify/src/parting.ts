import { STACK } from '@n2t/hack';
import { Pointer } from '@n2t/vm';
import type { Jump, Mark, Write } from './candidate';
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
  /**
   * Assembly that is `astray` did not get to where the VM code did; if `restless`, it did not stay at the end. If
   * `unmatched`, the state that `last` leaves did not come, and no moment is known at which to say what differs.
   */
  readonly kind: 'values' | 'unmatched' | 'astray' | 'restless' | 'bootstrap';
  readonly differences: readonly Difference[];
  /** Where the assembly was before these writes and jumps. */
  readonly start: Mark;
  readonly writes: readonly Write[];
  readonly jumps: readonly Jump[];
  /** An optimising translator could look the same, and catch up later. */
  readonly isDoubtful: boolean;
  /** With no state of its own to show for it, the fault may lie as early as this. */
  readonly since?: Deed;
}

/** Runs a pair to its end in step, and gives where they part, if they do. */
export type Alignment = (pair: Pair) => Parting | undefined;

export function partingOf(
  pair: Pair,
  kind: Parting['kind'],
  differences: readonly Difference[] = kind === 'unmatched' ? [] : pair.differences(),
): Parting {
  const { first, candidate } = pair;
  const last = first && pair.reference.last;
  return {
    pair,
    first,
    last,
    blamed: first === last && kind !== 'unmatched' ? last : undefined,
    kind,
    differences,
    start: candidate.start,
    writes: candidate.writes,
    jumps: candidate.jumps,
    isDoubtful: kind === 'astray',
  };
}

/** Whether a write to it is a command's result, and not a note that the translation makes for itself. */
export function isWork(address: number): boolean {
  return address <= Pointer.THAT || address >= STACK;
}

export function blameLastJump(parting: Parting): Parting {
  const lastWrite = parting.writes.findLast(({ address }) => isWork(address))?.cycle ?? -1;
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
