// With no comment to say where the code of a command ends, an experiment does: put the right state into the machine at
// some moment, and see whether the next commands then give theirs. What differed at that moment is the command's doing.
import { type Command, FRAME_SIZE, Pointer } from '@n2t/vm';
import type { Mark } from './candidate';
import type { Pair } from './pair';
import { type Deed, type Effect, isTemp } from './reference';
import { TRACER } from './rerun';
import { isStatic } from './statics';

/** How many of the next commands have to give their states. */
const WITNESSES = 3;
/** Later writes are those of other commands. */
const MOST_WRITES = 300;
/** The command before may have had its state by chance, and still have this many moves of SP to make. */
const SPARE_MOVES = 3;

/** Of SP. Beyond these, the assembly is at other commands, which may give the same state by chance. */
export function mostMovesOf(command: Command): number {
  switch (command.kind) {
    case 'push':
      return 2;
    case 'function':
      return command.localCount + 1;
    case 'call':
      return 2 * FRAME_SIZE;
    case 'if-goto':
      return 1;
    default:
      return 3;
  }
}

/** Runs the assembly to the end of the one command of the stretch, and says whether that could be told. */
export function runToEndOf(pair: Pair, deed: Deed, cycles: number): boolean {
  const { command } = deed;
  const { candidate, reference } = pair;
  candidate.rewind();
  if (command.kind === 'return') return runToReturn(pair, cycles);
  const witnesses = witnessesOf(pair, command);
  if (witnesses.length === 0) return reference.ended && runToRest(pair, cycles);

  // A moment before the end passes too if the rest of the command is right, so the last of a run of them counts.
  const ends: { mark: Mark; hasEffect: boolean }[] = [];
  const effect = reference.effectOf(deed);
  const deadline = candidate.computer.cycles + cycles;
  // The first command may have SP=256 before it.
  let moves = mostMovesOf(command) + Number(deed.step === 1);
  for (let passed = false; moves >= -SPARE_MOVES && candidate.writes.length < MOST_WRITES;) {
    const passes = resumes(pair, witnesses);
    if (passes && pair.agrees()) return true;
    if (passes && passed) ends.pop();
    if (passes && (passed || moves >= 0))
      ends.push({ mark: candidate.mark(), hasEffect: holds(pair, effect) });
    passed = passes && (passed || moves >= 0);
    while (candidate.step() && !candidate.written && candidate.computer.cycles < deadline);
    if (!candidate.written) break;
    if (candidate.written.address !== Pointer.SP) continue;
    moves--;
    // If both sides of a move pass, the witnesses do not tell them apart.
    passed = false;
  }
  const likeliest = ends.some(({ hasEffect }) => hasEffect)
    ? ends.filter(({ hasEffect }) => hasEffect)
    : ends;
  if (likeliest.length !== 1) return runToScratchedTemp(pair, command, cycles);
  candidate.backTo(likeliest[0].mark);
  return true;
}

/** Whether the state of the stretch's command, and those of the next, come once the first branch goes the other way. */
export function comesByOtherBranch(pair: Pair): boolean {
  const { candidate, reference } = pair;
  candidate.rewind();
  while (!candidate.isAtBranch && candidate.computer.cycles < candidate.start.cycles + reference.allowance)
    if (!candidate.step() || candidate.written?.address === Pointer.SP) return false;
  candidate.takeOtherBranch();
  return (
    reference.last !== undefined &&
    follows(pair, [reference.effectOf(reference.last), ...reference.preview(1)])
  );
}

/** A later command that is like this one may have the same fault. */
function witnessesOf({ reference }: Pair, command: Command): Effect[] {
  const effects = reference.preview(WITNESSES);
  const kindOf = (each: Command): string => (each.kind === 'arithmetic' ? each.operator : each.kind);
  const alike = effects.findIndex((effect, index) => index > 0 && kindOf(effect.command) === kindOf(command));
  return alike < 0 ? effects : effects.slice(0, alike);
}

function resumes(pair: Pair, witnesses: readonly Effect[]): boolean {
  const { candidate } = pair;
  const moment = candidate.mark();
  for (const { address, expected } of pair.differences()) {
    const home = homeOf(pair, address);
    if (home !== undefined) candidate.poke(home, expected);
  }
  // A push has to be seen to write, even if its value is lying there. An `if-goto` may have yet to read its own.
  if (pair.first?.command.kind !== 'if-goto') candidate.poke(pair.expected[Pointer.SP], TRACER);
  const passes = follows(pair, witnesses);
  candidate.backTo(moment);
  return passes;
}

function follows(pair: Pair, effects: readonly Effect[]): boolean {
  return effects.every(
    (effect) =>
      holds(pair, effect) ||
      pair.candidate.runUntil(() => holds(pair, effect), effect.allowance, mostMovesOf(effect.command)),
  );
}

function holds(pair: Pair, { words }: Effect): boolean {
  return words.every(([address, value]) => {
    const home = homeOf(pair, address);
    return home === undefined || pair.actual[home] === value;
  });
}

function homeOf({ statics }: Pair, address: number): number | undefined {
  return isStatic(address) ? statics.homeOf(address) : address;
}

/** The commonest fault is in every `pop`, and so in the witnesses too. It shows in a state that is right but for temp. */
function runToScratchedTemp(pair: Pair, command: Command, cycles: number): boolean {
  const { candidate, first } = pair;
  candidate.rewind();
  const isDone = (): boolean =>
    pair.differences().every(({ address }) => isTemp(address) && address !== first?.target);
  return candidate.runUntil(isDone, cycles, mostMovesOf(command));
}

/** A `return` ends with its jump to an address that was not written before it. */
function runToReturn({ candidate }: Pair, cycles: number): boolean {
  const hasReturned = (): boolean =>
    candidate.jumps.some(
      ({ isComputed, cycle }) => isComputed && cycle > (candidate.writes.at(0)?.cycle ?? cycle),
    );
  for (let left = cycles; left > 0 && !hasReturned() && candidate.step(); left--);
  return hasReturned();
}

/** The last command ends when nothing is written any more. */
function runToRest({ candidate }: Pair, cycles: number): boolean {
  candidate.runUntil(() => false, cycles);
  return candidate.isAtRest;
}
