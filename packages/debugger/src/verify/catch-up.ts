// Running the assembly until it has the state that the VM code has, with no address to go by.
import { Pointer, STACK } from '@n2t/toolchain';
import type { Difference, Pair } from './pair';
import { blameLastJump, type Parting, partingOf } from './parting';

/** For a bootstrap, or for shared code that runs first. */
export const SPARE_CYCLES = 2000;
/** Later writes are those of other commands. */
const MOST_WEIGHED = 300;

/** Runs the assembly until `isDone` after a write, and says whether that came. It may move SP only so often. */
function runUntil({ candidate }: Pair, isDone: () => boolean, cycles: number, moves: number): boolean {
  for (let left = cycles; left > 0 && candidate.step(); left--) {
    if (candidate.written?.address === Pointer.SP && moves-- === 0) return false;
    if (candidate.written && isDone()) return true;
  }
  return false;
}

export function reaches(pair: Pair, cycles: number, moves = Infinity): boolean {
  return pair.agrees() || runUntil(pair, () => pair.agrees(), cycles, moves);
}

/** Gives nothing if it gets there. Otherwise it gives the differences: for one command, when it came closest. */
export function catchUp(pair: Pair, cycles: number, moves = Infinity): Difference[] | undefined {
  const { candidate, reference } = pair;
  if (reaches(pair, cycles, moves)) return undefined;
  if (pair.first !== reference.last) return pair.differences();
  candidate.rewind();
  let closest = pair.differences();
  const weigh = (): boolean => {
    const differences = pair.differences();
    if (distanceOf(differences) < distanceOf(closest)) closest = differences;
    return candidate.writes.length > MOST_WEIGHED;
  };
  runUntil(pair, weigh, cycles, moves);
  return closest;
}

/** A word that was given a wrong value is nearer than one that has not been touched yet. */
function distanceOf(differences: readonly Difference[]): number {
  return differences.reduce((sum, { writer }) => sum + (writer === undefined ? 3 : 2), 0);
}

/** After the VM code's last step. Where that comes to rest, the assembly has to as well. */
export function compareAtEnd(pair: Pair): Parting | undefined {
  const { reference, candidate, trial } = pair;
  if (trial.ending === 'goes on' && !reference.hasReturned) return undefined;
  const differences = catchUp(pair, reference.allowance + SPARE_CYCLES);
  if (candidate.stop === 'limit') return undefined;
  if (differences)
    return partingOf(
      pair,
      candidate.stop === 'fault' && pair.first !== reference.last ? 'astray' : 'values',
      differences,
    );
  const { cycles } = candidate.computer;
  if (trial.ending === 'rests' && !reference.hasReturned && !staysPut(pair)) {
    // A comparison may pass through the right answer on its way to the wrong one.
    const [only, another] = pair.differences();
    const isResult = only?.address === pair.expected[Pointer.SP] - 1 && !another;
    return partingOf(pair, isResult ? 'values' : 'restless');
  }
  if (reference.hasReturned && !trial.vm.bootstrap && !returnsToScript(pair)) {
    const parting = blameLastJump(partingOf(pair, 'astray'));
    if (!staysPut(pair)) return parting;
  }
  candidate.computer.cycles = cycles;
  pair.accept();
  return undefined;
}

/** A translation that makes something else of the script's return address must at least do no harm. */
function returnsToScript({ candidate, reference }: Pair): boolean {
  const wanted = reference.last?.returnAddress ?? -1;
  const { jumps } = candidate;
  const before = jumps.length;
  for (let left = SPARE_CYCLES; left > 0 && !jumps.slice(before).some(({ isComputed }) => isComputed); left--)
    candidate.step();
  return wanted < 0 || candidate.stop === 'limit' || jumps.at(-1)?.to === wanted;
}

function staysPut(pair: Pair): boolean {
  const { candidate } = pair;
  // A program that starts again comes round to the same state too.
  const hasRestarted = (): boolean => pair.trial.vm.bootstrap && pair.actual[Pointer.SP] <= STACK;
  if (runUntil(pair, hasRestarted, SPARE_CYCLES, Infinity)) return false;
  const stays = candidate.stop === 'limit' || reaches(pair, SPARE_CYCLES);
  if (candidate.stop === 'limit') candidate.stop = undefined;
  return stays && candidate.stop !== 'fault';
}
