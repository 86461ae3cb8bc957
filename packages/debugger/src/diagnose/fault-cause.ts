// From what a machine or the OS says of a fault to what the user did.
import { describeHeapUse, type HeapUse, isNearlyFull, type MemoryError } from '@n2t/memcheck';
import { type Advice, counted } from '@n2t/source';
import { HEAP_IS_FULL } from '@n2t/runner';
import type { VmProgram } from '@n2t/vm';
import { placeOfFrames } from '../stack/backtrace';
import type { Frame } from '../stack/frame';
import { findMisuse, mayComeOfNoInit } from './os-misuse';
import type { Evidence } from './post-mortem';

const MOST_HOLDERS_SHOWN = 10;

export interface Fault {
  readonly message: string;
  readonly frames: readonly Frame[];
  /** What `Sys.error` was given, if that is the fault. */
  readonly code?: number;
  /** What the checker found, if that is the fault. */
  readonly error?: MemoryError;
}

export interface Cause extends Advice {
  readonly message: string;
  /** The message says what the user did, and there is no need to look further back. */
  readonly isSettled: boolean;
}

export function causeOf(fault: Fault, vm: VmProgram | undefined, evidence: Evidence | undefined): Cause {
  const { message, frames, code, error } = fault;
  const isOutOfHeap = (code === HEAP_IS_FULL && message.includes('heap')) || error?.kind === 'full';
  const mayLackInit = isOutOfHeap || (error ? mayComeOfNoInit(error) : /^cannot \w+ RAM/.test(message));
  // What the OS says of a call that was wrong from the start is beside the point.
  const truth =
    (vm && findMisuse(vm, frames, mayLackInit ? () => evidence : undefined)) ??
    nullGivenToOs(fault, evidence);
  if (truth) {
    const told = code === undefined ? `${truth.message}: ${message}` : `Sys.error(${code}): ${truth.message}`;
    return { message: told, help: truth.help, isSettled: true };
  }
  const heap = isOutOfHeap ? evidence?.end?.heap : undefined;
  return {
    message,
    notes: [...(error?.notes ?? []), ...(heap ? describeHeapUse(heap, MOST_HOLDERS_SHOWN) : [])],
    help: isOutOfHeap && vm ? adviseOnHeap(heap) : error?.help,
    isSettled: false,
  };
}

function nullGivenToOs({ code, frames }: Fault, evidence: Evidence | undefined): MemoryError | undefined {
  const suspect = evidence?.suspect;
  if (code === undefined || !suspect?.isLikely || suspect.error.kind !== 'null') return undefined;
  return placeOfFrames(suspect.frames) === placeOfFrames(frames) ? suspect.error : undefined;
}

function adviseOnHeap(heap: HeapUse | undefined): string {
  if (!heap) return 'n2t profile --heap lists what holds the heap';
  const asked = `${counted(heap.asked, 'word')} asked for`;
  if (!isNearlyFull(heap))
    return `that leaves room for the ${asked}, so either the free words lie in small pieces or Memory is wrong`;
  return heap.asked > heap.words
    ? `there is no room for the ${asked}`
    : 'dispose of what is no longer needed; a string literal takes a new block each time that its line runs';
}
