import { ENTRY_FUNCTION, FRAME_SIZE, Pointer, type Routine, STACK } from '@n2t/toolchain';
import type { Label } from './assembly-text';
import { SPARE_CYCLES } from './catch-up';
import type { Pair } from './pair';
import { type Parting, partingOf } from './parting';

const { SP, LCL, ARG, THIS, THAT } = Pointer;
const FIRST_FRAME = STACK + FRAME_SIZE;

/** Brings both machines to the start of `Sys.init`, if the program has one. */
export function boot(pair: Pair, functions: ReadonlyMap<Routine, Label>): Parting | undefined {
  const { vm } = pair.trial;
  const start = vm.bootstrap ? vm.functions.get(ENTRY_FUNCTION) : undefined;
  if (!start) return undefined;
  pair.reference.vm.boot();
  if (pair.isWholeProgram) return undefined;

  const entry = functions.get(start)?.address;
  const arrived = entry === undefined ? runToFirstFrame(pair) : runToEntry(pair, entry, functions);
  if (pair.candidate.stop === 'limit') return undefined;
  if (!arrived) return partingOf(pair, 'bootstrap', []);
  for (const address of freeWords(pair, start)) pair.expected[address] = pair.actual[address];
  if (!pair.agrees()) return partingOf(pair, 'bootstrap');
  pair.accept();
  return undefined;
}

function runToEntry({ candidate }: Pair, entry: number, functions: ReadonlyMap<Routine, Label>): boolean {
  const entries = new Set([...functions.values()].map(({ address }) => address));
  const { computer } = candidate;
  while (!entries.has(computer.pc) && computer.cycles < SPARE_CYCLES && candidate.step());
  return computer.pc === entry;
}

/** With no symbol for `Sys.init`, its start shows in the pointers. */
function runToFirstFrame({ candidate, actual }: Pair): boolean {
  const { computer } = candidate;
  const wasReady = hasFrame(actual);
  while (
    !candidate.writes.some(({ address }) => address === SP) &&
    computer.cycles < SPARE_CYCLES &&
    candidate.step()
  );
  // A script can stand in for the bootstrap.
  if (wasReady && actual[SP] !== STACK) {
    candidate.rewind();
    return true;
  }
  while (computer.cycles < SPARE_CYCLES && candidate.step()) {
    // A bootstrap pops nothing.
    if (candidate.written?.address === SP && actual[SP] < candidate.written.old) return false;
    const isComplete = actual[LCL] === FIRST_FRAME && actual[ARG] === STACK;
    if (actual[SP] === FIRST_FRAME && (isComplete || candidate.jumps.at(-1)?.to === computer.pc)) return true;
  }
  return false;
}

function hasFrame(ram: Int16Array): boolean {
  return ram[SP] >= STACK && ram[LCL] === ram[SP];
}

/** The book leaves the first frame's saved words open, and a `Sys.init` that uses no frame needs none. */
function freeWords({ candidate, actual }: Pair, { commands }: Routine): number[] {
  const usesFrame = commands.some(
    (command) => 'segment' in command && (command.segment === 'local' || command.segment === 'argument'),
  );
  const madeCall = actual[LCL] === FIRST_FRAME || actual[ARG] === STACK;
  const leftToScript = hasFrame(actual) && !candidate.writes.some(({ address }) => address === SP);
  const pointers = leftToScript ? [SP, LCL, ARG] : usesFrame || madeCall ? [] : [LCL, ARG];
  return [...pointers, THIS, THAT, ...Array.from({ length: FRAME_SIZE }, (_, index) => STACK + index)];
}
