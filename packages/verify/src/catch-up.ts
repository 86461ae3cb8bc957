// Running the assembly until it has the state that the VM code has, with no address to go by.
import { STACK } from '@n2t/hack';
import { Pointer } from '@n2t/vm';
import { runToEndOf } from './command-end';
import type { Pair } from './pair';
import { blameLastJump, type Parting, partingOf } from './parting';

/** For a bootstrap, or for shared code that runs first. */
export const SPARE_CYCLES = 2000;

export function reaches(pair: Pair, cycles: number, moves = Infinity): boolean {
  return pair.agrees() || pair.candidate.runUntil(() => pair.agrees(), cycles, moves);
}

/** After the VM code's last step. Where that comes to rest, the assembly has to as well. */
export function compareAtEnd(pair: Pair): Parting | undefined {
  const { reference, candidate, trial } = pair;
  if (trial.ending === 'goes on' && !reference.hasReturned) return undefined;
  const allowance = reference.allowance + SPARE_CYCLES;
  const hasCome = reaches(pair, allowance);
  if (candidate.stop === 'limit') return undefined;
  if (!hasCome) return missedEnd(pair, allowance);
  const { cycles } = candidate.computer;
  if (trial.ending === 'rests' && !reference.hasReturned && !staysPut(pair)) {
    // A comparison may pass through the right answer on its way to the wrong one.
    const [only, another] = pair.differences();
    const isResult = only?.address === pair.expected[Pointer.SP] - 1 && !another;
    // And a last `goto` has no state of its own, so the branch before it may have gone the other way.
    const hasBranched =
      reference.last?.command.kind === 'goto' &&
      candidate.jumps.find(({ cycle }) => cycle >= cycles)?.isConditional;
    return partingOf(pair, isResult ? 'values' : hasBranched ? 'astray' : 'restless');
  }
  if (reference.hasReturned && !trial.vm.bootstrap && !returnsToScript(pair)) {
    const parting = blameLastJump(partingOf(pair, 'astray'));
    if (!staysPut(pair)) return parting;
  }
  candidate.computer.cycles = cycles;
  pair.accept();
  return undefined;
}

/** The words that differ are worth telling only once the assembly has done its last command too. */
function missedEnd(pair: Pair, allowance: number): Parting {
  const { first, reference, candidate } = pair;
  const isOver = first && first === reference.last ? runToEndOf(pair, first, allowance) : candidate.isAtRest;
  return partingOf(pair, isOver ? 'values' : candidate.stop === 'fault' ? 'astray' : 'unmatched');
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
  if (candidate.runUntil(hasRestarted, SPARE_CYCLES)) return false;
  // Nor may it keep passing through that state while the VM code does nothing.
  const strays = (): boolean =>
    pair.reference.isIdle && candidate.runUntil(() => !pair.agrees(), SPARE_CYCLES);
  const stays = candidate.stop === 'limit' || (reaches(pair, SPARE_CYCLES) && !strays());
  if (candidate.stop === 'limit') candidate.stop = undefined;
  return stays && candidate.stop !== 'fault';
}
