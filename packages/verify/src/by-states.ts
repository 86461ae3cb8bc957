// Narrows a range down. Most translations pass through the VM's state after every command, and the first command
// whose state never comes is the one at fault.
import { type Command, FRAME_SIZE, type Operator, Pointer } from '@n2t/vm';
import { faultyLabelOf } from './assembly-text';
import type { Jump, Mark, Write } from './candidate';
import { reaches, SPARE_CYCLES } from './catch-up';
import { comesByOtherBranch, mostMovesOf, runToEndOf } from './command-end';
import type { Pair } from './pair';
import { isWork, type Parting, partingOf } from './parting';
import { type Deed, resultOf } from './reference';
import { isStatic } from './statics';
import { asAddress } from './wide-rom';

/** How many commands an optimising translator may have made one piece of code. */
const MOST_FUSED = 24;

/** How many commands after a wrong jump may have their state come by chance. */
export const MOST_BY_CHANCE = 4;

/** In cycles. */
const LONGEST_COMPARISON = 60;

/** A command whose state came. */
interface Passed {
  readonly deed: Deed;
  readonly start: Mark;
  readonly writes: readonly Write[];
  /** Those after its state came, and before the next command's work, are among them. */
  readonly jumps: Jump[];
  /** What the translation had in the frame that was then the top one. */
  readonly returnAddress: number;
}

export function byStates(pair: Pair): Parting | undefined {
  const { reference, candidate, actual } = pair;
  const recent: Passed[] = [];
  /** The last command that changed anything, and the gotos after it: where the assembly still is. */
  let unfinished: Passed[] = [];
  while (!reference.ended) {
    const returnAddress = asAddress(actual[actual[Pointer.LCL] - FRAME_SIZE]);
    pair.stepReference();
    const deed = pair.first;
    if (!deed) return undefined;
    const isFirst = pair.agreedAt < 0;
    const cycles = reference.allowance + (isFirst ? SPARE_CYCLES : 0);
    const hasCome = reaches(pair, cycles, isFirst ? Infinity : mostMovesOf(deed.command));
    if (candidate.stop === 'limit') return undefined;

    const work = candidate.writes.find(({ address }) => isWork(address))?.cycle ?? Infinity;
    unfinished.at(-1)?.jumps.push(...candidate.jumps.filter(({ cycle }) => cycle < work));
    if (!hasCome) {
      const parting = missedState(pair, deed, cycles, recent, unfinished);
      if (parting) return parting;
    }
    const undone = undoesComparison(pair, deed);
    if (undone) return undone;
    const { start, writes, jumps } = candidate;
    const passed = { deed, start, writes, jumps: jumps.filter(({ cycle }) => cycle >= work), returnAddress };
    if (recent.push(passed) > MOST_BY_CHANCE) recent.shift();
    if (writes.length > 0) unfinished = [passed];
    else if (deed.command.kind === 'goto') unfinished = [...unfinished.slice(0, 1), passed];
    // The last command's stretch stays open, for a look at its jump.
    if (!reference.ended) pair.accept();
  }
  return undefined;
}

/** Gives nothing if the state only comes late. A wrong jump shows only here, in a command after it. */
function missedState(
  pair: Pair,
  missed: Deed,
  cycles: number,
  recent: readonly Passed[],
  unfinished: readonly Passed[],
): Parting | undefined {
  const astray = ({ deed, start, writes, jumps }: Passed): Parting => ({
    ...partingOf(pair, 'astray', []),
    first: deed,
    blamed: deed,
    start,
    writes: [...writes, ...pair.candidate.writes],
    jumps,
  });
  const mislabelled = recent.find(({ jumps }) => jumps.some((jump) => faultyLabelOf(pair.trial.text, jump)));
  const [worker, last] = [unfinished.at(0), unfinished.at(-1)];
  if (worker?.deed.command.kind === 'if-goto' && comesByOtherBranch(pair))
    return astray({ ...worker, jumps: worker.deed.y === 0 ? (last?.jumps ?? []) : [] });
  const isKnown = runToEndOf(pair, missed, cycles);
  if (isKnown && pair.agrees()) return undefined;
  if (mislabelled) return astray(mislabelled);
  if (worker && missesReturnAddress(worker)) return astray(worker);
  if (isKnown) {
    const parting = partingOf(pair, 'values');
    return worker && !hasFinished(worker, parting.writes)
      ? { ...parting, first: worker.deed, blamed: undefined }
      : parting;
  }

  pair.candidate.rewind();
  reaches(pair, cycles, mostMovesOf(missed.command));
  const { stop, writes } = pair.candidate;
  const hasRunOff = stop === 'end' && writes.length === 0 && worker?.jumps.length === 0;
  if (hasRunOff && worker.deed.command.kind === 'return') return astray(worker);
  return { ...partingOf(pair, 'unmatched'), since: worker?.deed };
}

/** A state comes too early if the result was there already. The code has then still to write it, and may do harm. */
function hasFinished({ deed, writes }: Passed, later: readonly Write[]): boolean {
  const result = resultOf(deed);
  // Where the translation keeps a static is its own affair.
  if (result === undefined || isStatic(result)) return true;
  const isResult = (write: Write | undefined): boolean => write?.address === result;
  const next = later.find(({ address }) => isWork(address) || address === result);
  return writes.some(isResult) || (isResult(next) && next?.value === next?.old);
}

function missesReturnAddress({ deed, jumps, returnAddress }: Passed): boolean {
  return (
    deed.command.kind === 'return' &&
    jumps.some(({ isComputed }) => isComputed) &&
    !jumps.some(({ to }) => to === returnAddress)
  );
}

/** A comparison often writes one answer and then, by its test, the other. So the right state may come and go. */
function undoesComparison(pair: Pair, deed: Deed): Parting | undefined {
  const isOneOf = (command: Command | undefined, ...operators: Operator[]): boolean =>
    command?.kind === 'arithmetic' && operators.includes(command.operator);
  const { candidate, reference, expected } = pair;
  if (!isOneOf(deed.command, 'eq', 'gt', 'lt') || isOneOf(reference.next?.command, 'not', 'neg'))
    return undefined;
  const top = expected[Pointer.SP] - 1;
  const came = candidate.mark();
  let settled = came;
  for (let left = LONGEST_COMPARISON; left > 0 && candidate.step(); left--) {
    const { written } = candidate;
    if (written?.address === top) settled = candidate.mark();
    else if (written && isWork(written.address)) break;
  }
  candidate.backTo(settled);
  if (pair.actual[top] !== expected[top]) return partingOf(pair, 'values');
  candidate.backTo(came);
  return undefined;
}

/** Whether the state of one of the next few commands comes, which means that the translation only optimises. */
export function catchesUpLater({ pair }: Parting): boolean {
  const { reference, candidate } = pair;
  for (let fused = 0; fused < MOST_FUSED && !reference.ended; fused++) {
    candidate.rewind();
    pair.stepReference();
    if (reaches(pair, reference.allowance + SPARE_CYCLES)) return true;
  }
  return false;
}
