// Holds each level to the VM engine on real programs, by every write to the screen. It is bundled, and run on its own.
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { KBD, SCREEN } from '@n2t/hack';
import { type Machine, targetFor } from '@n2t/runner';
import { grouped } from '@n2t/source';
import { buildProgram, type Program } from '@n2t/toolchain';
import { isFolder, PROGRAM_EXTENSIONS, readProgram } from '@n2t/toolchain/node';
import { LEVELS } from '@n2t/translator';

const STEPS = 2e7;
/** Generous, since `Sys.wait` keeps its time at every level. */
const CYCLES = 200 * STEPS;
/** Space, Enter, the arrows, and some digits and letters. */
const KEYS = [32, 128, 49, 128, 130, 131, 132, 133, 50, 128, 87, 65, 83, 68];
const READS_A_KEY = 5;
const SCREEN_WORDS = Array.from({ length: KBD - SCREEN }, (_, offset) => SCREEN + offset);

/** Keys go by the count of reads, so that they come at the same point of the program however fast it runs. */
function keyAfter(reads: number): number {
  const turn = Math.floor(reads / READS_A_KEY);
  return turn % 2 === 0 ? 0 : KEYS[(turn >> 1) % KEYS.length];
}

/** Each write is its address and its value, in one number. */
function screenWrites(
  program: Program,
  cycles: number,
  mostWrites = Infinity,
): { writes: number[]; cycles: number } {
  const { machine, ends } = targetFor(program, {});
  for (const pc of ends) machine.setBreakpoint(pc);
  machine.watchKeyboard = true;
  // The VM engine cannot watch the screen, so it goes a step at a time.
  const isWatched = program.kind === 'hack';
  if (isWatched) machine.watchWrites({ belowHeap: [], addresses: SCREEN_WORDS });
  const writes: number[] = [];
  while (machine.cycles < cycles && writes.length < mostWrites && !ends.has(machine.pc)) {
    machine.ram[KBD] = keyAfter(machine.keyboardReads);
    let stop = isWatched ? machine.run(cycles - machine.cycles) : 'write';
    if (stop === 'write') stop = stepAndRecord(machine, writes);
    if (stop === 'fault' || stop === 'end') break;
  }
  return { writes, cycles: machine.cycles };
}

function stepAndRecord(machine: Machine, writes: number[]): ReturnType<Machine['run']> {
  const address = machine.nextWrite() ?? 0;
  const stop = machine.stepOverWrite();
  if (address >= SCREEN && address < KBD) writes.push((address << 16) | (machine.ram[address] & 0xffff));
  return stop;
}

function describe(write: number | undefined): string {
  return write === undefined ? 'nothing' : `RAM[${write >> 16}] = ${(write << 16) >> 16}`;
}

function compare(folder: string): string {
  const sources = readProgram(folder, PROGRAM_EXTENSIONS);
  const reference = buildProgram(sources, { engine: 'vm', allowUndefined: true }).value;
  if (!reference) return 'does not build';
  const expected = screenWrites(reference, STEPS).writes;
  if (expected.length === 0) return 'writes nothing to the screen, so nothing was compared';
  const verdicts = LEVELS.map((level) => {
    const program = buildProgram(sources, { level, allowUndefined: true }).value;
    if (!program) return `-O${level} does not fit`;
    const { writes: actual, cycles } = screenWrites(program, CYCLES, expected.length);
    const first = expected.findIndex((write, index) => write !== actual[index]);
    if (first < 0) return `-O${level} agrees, in ${grouped(cycles)} cycles`;
    process.exitCode = 1;
    return `-O${level} DIFFERS at write ${grouped(first + 1)}: ${describe(actual[first])}, not ${describe(expected[first])}`;
  });
  return `${grouped(expected.length)} writes; ${verdicts.join('; ')}`;
}

const [programs] = process.argv.slice(2);
console.log(`\nScreen writes: each level against the first ${grouped(STEPS)} steps on the VM engine`);
for (const name of readdirSync(programs).sort()) {
  const folder = join(programs, name);
  if (isFolder(folder)) console.log(`  ${name}: ${compare(folder)}`);
}
