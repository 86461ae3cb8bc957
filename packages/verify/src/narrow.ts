// Picks one command out of a range, where the machine bears that out.
import { Pointer } from '@n2t/vm';
import { catchesUpLater } from './by-states';
import { mostMovesOf } from './command-end';
import { diagnose } from './diagnose';
import { wrongFrame } from './mistakes';
import type { Pair } from './pair';
import { blameLastJump, isWork, type Parting, partingOf } from './parting';
import { CYCLES_PER_COMMAND, isJump } from './reference';

/** Lines a new pair up command by command, for at most so many commands. */
export type StateRun = (steps?: number) => { readonly pair: Pair; readonly parting: Parting | undefined };

/** Between two symbols, a wrong frame may be covered up by the commands after it. */
export function findCoveredFault(runStates: StateRun): Parting | undefined {
  const { parting: fine } = runStates();
  return fine?.kind === 'values' && fine.blamed && wrongFrame(fine, fine.blamed) ? fine : undefined;
}

/** @param isAtSymbols whether the range runs from one symbol or comment to another, where agreement is no accident. */
export function narrow(coarse: Parting, isAtSymbols: boolean, runStates: StateRun): Parting {
  if (!coarse.last || coarse.first === coarse.last) return coarse;
  const { parting: fine } = runStates();
  const suspect = fine?.blamed ?? fine?.last;
  if (!fine || !suspect || suspect.step > coarse.last.step) {
    const isJumpWrong = coarse.kind === 'astray' && isAtSymbols && isJump(coarse.last.command);
    return (isJumpWrong ? followLastJump(runStates(coarse.last.step).pair) : undefined) ?? coarse;
  }
  if (fine.kind === 'values' && isPlainlyWrong(fine)) return fine;
  if (isAtSymbols && suspect.step <= coarse.pair.agreedAt) return coarse;
  const hasEnded = fine.pair.candidate.stop === 'end' && fine.writes.length === 0;
  const again = suspect.command.kind === 'push' && !hasEnded ? runStates().parting : undefined;
  if (!again || !catchesUpLater(again)) return fine;
  return suspect.step <= coarse.pair.agreedAt ? { ...coarse, first: suspect, blamed: undefined } : coarse;
}

/** Whether the comment may be at fault: the code ran straight past it, or the assembly is within a command. */
export function mayBeMisplaced({ kind, pair, last, jumps, differences }: Parting): boolean {
  if (kind === 'astray')
    return last !== undefined && !isJump(last.command) && jumps.length === 0 && !pair.candidate.stop;
  if (kind !== 'values' || !last) return kind === 'values';
  const { candidate, reference } = pair;
  const next = reference.preview(1).flatMap(({ words }) => words.map(([address]) => address));
  const moment = candidate.mark();
  const comes = candidate.runUntil(() => pair.agrees(), CYCLES_PER_COMMAND, mostMovesOf(last.command));
  candidate.backTo(moment);
  return comes || differences.every(({ address }) => next.includes(address));
}

/** The state of every command came, and the symbol after the last did not. So that one's jump went wrong. */
function followLastJump(pair: Pair): Parting | undefined {
  const { candidate } = pair;
  let end = candidate.mark();
  for (let left = CYCLES_PER_COMMAND; left > 0 && candidate.step(); left--) {
    if (candidate.written && isWork(candidate.written.address)) break;
    end = candidate.mark();
  }
  if (!candidate.stop) candidate.backTo(end);
  const parting = blameLastJump(partingOf(pair, 'astray', []));
  const {
    last,
    jumps: [jump],
  } = parting;
  if (!last) return undefined;
  // A goto has no state of its own, so its jump and that of the command before it come in one stretch.
  const { commands } = last.routine;
  const isBeforeGoto = commands.at(commands.indexOf(last.command) + 1)?.kind === 'goto';
  if (last.command.kind === 'if-goto' && isBeforeGoto && !jump?.isConditional)
    return { ...parting, jumps: [] };
  return last.command.kind === 'goto' && (jump?.isConditional || jump?.isComputed) ? undefined : parting;
}

/** No optimisation would leave this: a known mistake, or all as it should be but for one word that it has written. */
function isPlainlyWrong(parting: Parting): boolean {
  const [{ address, writer }, ...others] = parting.differences;
  return (
    diagnose(parting)?.cause !== undefined ||
    (others.length === 0 && address !== Pointer.SP && writer !== undefined)
  );
}
