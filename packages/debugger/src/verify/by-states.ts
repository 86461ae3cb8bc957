// Narrows a range down. Most translations pass through the VM's state after every command, and the first command
// whose state never comes is the one at fault.
import { type Command, FRAME_SIZE, type Operator, Pointer, STACK } from '@n2t/toolchain';
import { faultyLabelOf } from './assembly-text';
import type { Jump, Write } from './candidate';
import { catchUp, reaches, SPARE_CYCLES } from './catch-up';
import type { Pair } from './pair';
import { type Parting, partingOf } from './parting';
import type { Deed } from './reference';

/** How many commands an optimising translator may have made one piece of code. */
const MOST_FUSED = 24;

/** How many commands after a wrong jump may have their state come by chance. */
const MOST_BY_CHANCE = 4;

/** Of SP. Beyond these, the assembly is at other commands, which may give the same state by chance. */
const MOST_MOVES: Partial<Record<Command['kind'], number>> = { push: 2, pop: 3, arithmetic: 3, 'if-goto': 1 };
/** In cycles. */
const LONGEST_COMPARISON = 60;

/** A command whose state came. */
interface Passed {
  readonly deed: Deed;
  /** Those after its state came, and before the next command's work, are among them. */
  readonly jumps: Jump[];
  /** What the translation had in the frame that was then the top one. */
  readonly returnAddress: number;
}

export function byStates(pair: Pair): Parting | undefined {
  const { reference, candidate, actual } = pair;
  const recent: Passed[] = [];
  /** The last command that changed anything, or a goto after it: where the assembly still is. */
  let unfinished: Passed | undefined;
  while (!reference.ended) {
    const returnAddress = actual[actual[Pointer.LCL] - FRAME_SIZE];
    pair.stepReference();
    const [spare, moves] =
      pair.agreedAt < 0 ? [SPARE_CYCLES] : [0, pair.first && MOST_MOVES[pair.first.command.kind]];
    const differences = catchUp(pair, reference.allowance + spare, moves);
    if (candidate.stop === 'limit' || !pair.first) return undefined;

    const { writes, jumps } = candidate;
    const work = writes.find(({ address }) => isWork(address))?.cycle ?? Infinity;
    unfinished?.jumps.push(...jumps.filter(({ cycle }) => cycle < work));
    if (differences) return wentAstray(pair, recent, unfinished) ?? partingOf(pair, 'values', differences);
    const passed = { deed: pair.first, jumps: jumps.filter(({ cycle }) => cycle >= work), returnAddress };
    if (recent.push(passed) > MOST_BY_CHANCE) recent.shift();
    if (writes.length > 0 || passed.deed.command.kind === 'goto') unfinished = passed;
    pair.accept();
    const undone = undoesComparison(pair, passed.deed);
    if (undone) return undone;
  }
  return undefined;
}

function isWork(address: number): boolean {
  return address <= Pointer.THAT || address >= STACK;
}

/** A comparison often writes one answer and then, by its test, the other. So the right state may come and go. */
function undoesComparison(pair: Pair, deed: Deed): Parting | undefined {
  const isOneOf = (command: Command | undefined, ...operators: Operator[]): boolean =>
    command?.kind === 'arithmetic' && operators.includes(command.operator);
  const { candidate, reference, expected } = pair;
  if (!isOneOf(deed.command, 'eq', 'gt', 'lt') || isOneOf(reference.next?.command, 'not', 'neg'))
    return undefined;
  const top = expected[Pointer.SP] - 1;
  let last: Write | undefined;
  for (let left = LONGEST_COMPARISON; left > 0 && candidate.step(); left--) {
    const { written } = candidate;
    if (written?.address === top) last = written;
    else if (written && isWork(written.address)) break;
  }
  candidate.rewind();
  if (!last || last.value === expected[top]) return undefined;
  const difference = { address: top, expected: expected[top], actual: last.value, writer: last.pc };
  return { ...partingOf(pair, 'values', [difference]), first: deed, last: deed, blamed: deed };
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

/** A wrong jump shows only in a command after it. */
function wentAstray(pair: Pair, recent: readonly Passed[], last: Passed | undefined): Parting | undefined {
  const { command, y } = last?.deed ?? {};
  const targets = last?.jumps.map(({ to }) => to) ?? [];
  const isLastWrong =
    command?.kind === 'return'
      ? !targets.includes(last?.returnAddress ?? -1)
      : command?.kind === 'if-goto' && targets.length > 0 !== (y !== 0);
  const wrong =
    recent.find(({ jumps }) => jumps.some((jump) => faultyLabelOf(pair.trial.text, jump))) ??
    (isLastWrong ? last : undefined);
  return (
    wrong && { ...partingOf(pair, 'astray', []), first: wrong.deed, blamed: wrong.deed, jumps: wrong.jumps }
  );
}
