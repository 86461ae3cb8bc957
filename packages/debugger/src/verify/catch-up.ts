// Running the assembly until it has the state that the VM code has, with no address to go by.
import type { Difference, Pair } from './pair';
import { blameLastJump, type Parting, partingOf } from './parting';

/** For a bootstrap, or for shared code that runs first. */
export const SPARE_CYCLES = 2000;
/** After so many writes, the closest state is the last one. */
const MOST_WEIGHED = 300;

/** Gives nothing if it gets there, and otherwise the differences at the moment when it came closest. */
export function catchUp(pair: Pair, cycles: number): Difference[] | undefined {
  const { candidate } = pair;
  if (pair.agrees()) return undefined;
  const isBrief = pair.first === pair.reference.last;
  let closest = pair.differences();
  for (let left = cycles; left > 0 && candidate.step(); left--) {
    if (!candidate.written) continue;
    if (pair.agrees()) return undefined;
    if (!isBrief || candidate.writes.length > MOST_WEIGHED) continue;
    const differences = pair.differences();
    if (distanceOf(differences) < distanceOf(closest)) closest = differences;
  }
  return isBrief ? closest : pair.differences();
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
  if (trial.ending === 'rests' && !reference.hasReturned && !staysPut(pair))
    return partingOf(pair, 'restless');
  if (reference.hasReturned && !trial.vm.bootstrap && !returnsToScript(pair))
    return blameLastJump(partingOf(pair, 'astray'));
  candidate.computer.cycles = cycles;
  pair.accept();
  return undefined;
}

/** The one return address that is not the translator's own is the one that a script sets up. */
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
  for (let cycle = 0; cycle < SPARE_CYCLES; cycle++) candidate.step();
  const stays = candidate.stop === 'limit' || catchUp(pair, SPARE_CYCLES) === undefined;
  if (candidate.stop === 'limit') candidate.stop = undefined;
  return stays;
}
