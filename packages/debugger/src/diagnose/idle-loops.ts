// A loop that changes nothing is how a Hack program ends, or else a bug. This tells the two apart.
import { Register } from '@n2t/emulator';
import { Bit, FIRST_VARIABLE, HEAP, STACK } from '@n2t/hack';
import { Snapshot, type TappedMachine } from '@n2t/runner';
import { type HackProgram, isWholeProgram, type Program } from '@n2t/toolchain';
import { type Command, labelsJumpedTo, Pointer, R13, type Site } from '@n2t/vm';
import { codeMapOf } from '../code-map';
import type { Frame } from '../stack/frame';
import { siteOf } from './sites';

/** The frames at the top of the loop that the machine is in, unless that is a plain end loop. */
export function findStuckLoop(
  program: Program,
  runner: TappedMachine,
  period: number,
  framesNow: () => Frame[],
): Frame[] | undefined {
  const isOptimisedAway = program.kind === 'hack' && isWholeProgram(program.level);
  if (program.kind === 'hack' && !isOptimisedAway && testsNothing(program, runner, period)) return undefined;

  const steps = program.kind === 'hack' && program.vm ? codeMapOf(program).steps : undefined;
  const stacks: Frame[][] = [];
  overTrip(runner, period, (pc) => void (steps?.has(pc) !== false && stacks.push(framesNow())));
  const frames = topOfLoop(stacks.length > 0 ? stacks : [framesNow()]);
  // All that is left of a loop at -O2 may be a function that was inlined in it.
  for (const [depth, frame] of frames.entries()) {
    const site = siteOf(program.vm, frame);
    const loop = site && loopAround(site);
    if (loop)
      return loop.every(usesOnlyConstants)
        ? undefined
        : [{ ...frame, at: loop[0].span }, ...frames.slice(depth + 1)];
  }
  return frames.length > 0 || !program.vm ? frames : undefined;
}

/** Calls `look` before each cycle of one trip, and leaves the machine as it was. */
function overTrip(runner: TappedMachine, period: number, look: (pc: number) => void): void {
  const start = new Snapshot(runner.state);
  start.save();
  for (let cycle = 0; cycle < period; cycle++) {
    look(runner.state.pc);
    runner.runToJump(1);
  }
  start.restore();
}

/** `@END; 0;JMP` reads nothing, and a translated `while (true) {}` reads only what it has just pushed. */
function testsNothing({ rom }: HackProgram, runner: TappedMachine, period: number): boolean {
  const [read, written] = [new Set<number>(), new Set<number>()];
  let [testsD, writesD] = [false, false];
  overTrip(runner, period, (pc) => {
    const word = rom.words[pc];
    if (!(word >= Bit.compute)) return;
    const address = runner.state.registers[Register.A];
    if (word & Bit.readM && !(word & Bit.zeroY)) read.add(address);
    if (word & Bit.writeM) written.add(address);
    const jump = word & Bit.jump;
    testsD ||= jump !== 0 && jump !== Bit.jump && !(word & Bit.zeroX);
    writesD ||= (word & Bit.writeD) !== 0;
  });
  const isScratch = (address: number): boolean =>
    address === Pointer.SP ||
    (address >= R13 && address < FIRST_VARIABLE) ||
    (address >= STACK && address < HEAP);
  return (writesD || !testsD) && [...read].every((address) => isScratch(address) && written.has(address));
}

/** The loop is in the outermost frame that moves during a trip, and starts at the earliest place of that. */
function topOfLoop(stacks: readonly Frame[][]): Frame[] {
  const fromOutside = stacks.map((frames) => frames.toReversed());
  const [first] = fromOutside;
  let depth = 0;
  while (fromOutside.every((frames) => depth + 1 < frames.length && frames[depth].at === first[depth].at))
    depth++;
  const startOf = (frames: readonly Frame[]): number => frames[depth]?.at?.start ?? Infinity;
  const earliest = fromOutside.reduce((best, frames) => (startOf(frames) < startOf(best) ? frames : best));
  return earliest.slice(0, depth + 1).reverse();
}

/** The commands from a label to the nearest jump back to it, over this command. */
function loopAround({ routine: { commands, labels }, command }: Site): Command[] | undefined {
  const here = commands.indexOf(command);
  for (let end = here; end < commands.length; end++) {
    const start = Math.min(...labelsJumpedTo(commands[end]).map((label) => labels.get(label) ?? Infinity));
    if (start <= here) return commands.slice(start, end + 1);
  }
  return undefined;
}

function usesOnlyConstants(command: Command): boolean {
  return 'segment' in command ? command.segment === 'constant' : command.kind !== 'call';
}
