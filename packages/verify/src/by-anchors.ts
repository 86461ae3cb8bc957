import type { Command } from '@n2t/vm';
import { compareAtEnd, SPARE_CYCLES } from './catch-up';
import type { Pair } from './pair';
import { type Alignment, onlyLagsBehind, partingOf } from './parting';
import { doesNothing } from './reference';
import type { Anchors } from './symbol-anchors';
import { WIDE_ROM_SIZE } from './wide-rom';

/**
 * Runs the VM code to its next anchored command, and the assembly to its next anchor. They have to be the same one.
 * @param mayLag whether anchors lie within expressions too, where a translation need not have pushed everything yet.
 */
export function byAnchors(anchors: Anchors, mayLag: boolean): Alignment {
  const anchored = new Array<Command | undefined>(WIDE_ROM_SIZE + 1).fill(undefined);
  for (const [command, address] of anchors) anchored[address] = command;
  const anchorAhead = ({ reference: { next } }: Pair): number | undefined =>
    next && anchors.get(next.command);

  return (pair) => {
    const { reference, candidate } = pair;
    const { computer } = candidate;
    for (let isAtStart = pair.agreedAt < 0; ; isAtStart = false) {
      if (!isAtStart && !reference.ended) pair.stepReference();
      while (!reference.ended && anchorAhead(pair) === undefined) pair.stepReference();
      const anchor = anchorAhead(pair);
      if (anchor === undefined || (reference.ended && pair.trial.ending === 'goes on'))
        return compareAtEnd(pair);

      const { first } = pair;
      const isThere =
        computer.pc === anchor && (!first || (first === reference.last && doesNothing(first.command)));
      const deadline = computer.cycles + reference.allowance + SPARE_CYCLES;
      const hasArrived = (): boolean =>
        computer.pc === anchor || isElsewhere(anchored[computer.pc], first?.command);
      if (!isThere) while (candidate.step() && !hasArrived() && computer.cycles < deadline);
      if (candidate.stop === 'limit') return undefined;
      if (candidate.stop || computer.pc !== anchor) return partingOf(pair, 'astray');
      if (!pair.agrees()) {
        const parting = partingOf(pair, 'values');
        return { ...parting, isDoubtful: mayLag && onlyLagsBehind(parting.differences) };
      }
      pair.accept();
      if (reference.ended) return compareAtEnd(pair);
    }
  };
}

/** To save room, one `return` may jump to the code of another. */
function isElsewhere(reached: Command | undefined, running: Command | undefined): boolean {
  return reached !== undefined && !(reached.kind === 'return' && running?.kind === 'return');
}
