import { Bit, STACK } from '@n2t/hack';
import { ENTRY_FUNCTION, FRAME_SIZE, Pointer, type Routine } from '@n2t/vm';
import { faultyLabelOf, type Label } from './assembly-text';
import { SPARE_CYCLES } from './catch-up';
import type { Pair } from './pair';
import { type Parting, partingOf } from './parting';
import { CYCLES_PER_COMMAND } from './reference';

const { SP, LCL, ARG, THIS, THAT } = Pointer;
const FIRST_FRAME = STACK + FRAME_SIZE;
/** How many commands an optimising translator may have worked out beforehand. */
const MOST_FOLDED = 24;

/** Brings both machines to the start of `Sys.init`, if the program has one. */
export function boot(pair: Pair, functions: ReadonlyMap<Routine, Label>): Parting | undefined {
  const { vm } = pair.trial;
  const start = vm.bootstrap ? vm.functions.get(ENTRY_FUNCTION) : undefined;
  if (!start) return pair.isWholeProgram ? undefined : (checkOwnPointers(pair) ?? checkOwnCall(pair));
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

/** Without a `Sys.init` the pointers are the script's to set. The assembly may give values to those that it leaves out. */
function checkOwnPointers(pair: Pair): Parting | undefined {
  const { candidate, reference, expected, actual, trial } = pair;
  const readsRam = (word: number): boolean => word >= Bit.compute && (word & Bit.readM) !== 0;
  while (candidate.computer.cycles < SPARE_CYCLES && !readsRam(trial.text.rom.words[candidate.computer.pc]))
    if (!candidate.step()) break;
  // An optimising translator may do the first commands without reading anything.
  const results = reference.preview(MOST_FOLDED).flatMap(({ words }) => words);
  const isBootstrap = candidate.writes.some(({ address, value }) => address === SP && value >= STACK);
  const own = (isBootstrap ? pair.differences() : []).filter(
    ({ address }) =>
      address <= THAT && !results.some(([at, value]) => at === address && value === actual[at]),
  );
  const overwritten = own.filter((difference) => difference.expected !== 0);
  if (overwritten.length > 0) return partingOf(pair, 'bootstrap', overwritten);
  for (const { address } of own) expected[address] = actual[address];
  candidate.rewind();
  for (const { address } of own) actual[address] = expected[address];
  return undefined;
}

/** Nor is there anything to call. */
function checkOwnCall(pair: Pair): Parting | undefined {
  const { candidate, trial } = pair;
  if (!trial.text.rom.variables.has(ENTRY_FUNCTION)) return undefined;
  const hasCalled = (): boolean => {
    const jump = candidate.jumps.at(-1);
    return jump !== undefined && faultyLabelOf(trial.text, jump)?.name === ENTRY_FUNCTION;
  };
  while (candidate.computer.cycles < CYCLES_PER_COMMAND && !hasCalled() && candidate.step());
  if (hasCalled()) return partingOf(pair, 'bootstrap', []);
  candidate.rewind();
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
