// Every engine on programs that compute, a row for each program and level.
import { readdirSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { printHackFile } from '@n2t/hack';
import { Session } from '@n2t/runner';
import { grouped } from '@n2t/source';
import { buildRom, type HackProgram } from '@n2t/toolchain';
import { isFolder, PROGRAM_EXTENSIONS, readProgram } from '@n2t/toolchain/node';
import { node } from '../root';
import { bundled } from './bundled';
import { COLUMNS, type EngineTimes, SHORT_RUN, type Times } from './engine-columns';
import { geometricMean, inTurns } from './measure';
import { timeOfPeer } from './peer';
import { restarting } from './restarting';

const WORKLOADS = ['Orbits', 'Sprites', 'Puzzles', 'Packer'].map((name) => join(__dirname, 'jack', name));
/** A program must compute for this many cycles without a key. */
const TRIAL = 2 ** 28;
const WIDTH = { name: 32, figure: 9 };

export function benchEngines(programs: string | undefined, scratch: string, peer: string | undefined): void {
  const columns = COLUMNS.filter(({ title }) => peer !== undefined || title !== 'peer');
  const measure = measurerIn(scratch, peer);
  const printTable = (title: string, folders: readonly string[]): void => {
    console.log(`\nEngines: ${title}`);
    printCells('', ['speed', ...columns.map((column) => column.title)]);
    const rows: number[][] = [];
    for (const folder of folders) {
      for (const level of [2, 1] as const) {
        const name = `${basename(folder)} -O${level}`;
        const times = measure(folder, level);
        if (typeof times === 'string') {
          printCells(name, [times]);
          continue;
        }
        const ratios = columns.map((column) => column.ratioOf(times));
        rows.push(ratios);
        printCells(name, [grouped(Math.round(1 / times.jit / 1000)), ...ratios.map(asRatio)]);
      }
    }
    const means = columns.map((_, index) => geometricMean(rows.map((row) => row[index])));
    if (rows.length > 0) printCells('geometric mean', ['', ...means.map(asRatio)]);
  };

  printTable('our own workloads', WORKLOADS);
  if (programs)
    printTable(
      programs,
      readdirSync(programs)
        .sort()
        .map((name) => join(programs, name))
        .filter(isFolder),
    );
  console.log("\n  speed: the warm JIT's, in millions of cycles a second");
  for (const { title, meaning } of columns) console.log(`  ${title}: ${meaning}`);
}

/** The measurer gives a program's times, or why it has none. */
function measurerIn(
  scratch: string,
  peer: string | undefined,
): (folder: string, level: 1 | 2) => Times | string {
  const [probe, engineTimes] = ['probe', 'engine-times'].map((name) => bundled(name, scratch));
  const hack = join(scratch, 'engines.hack');
  const cold = (engine: string) => (): number =>
    parseFloat(node([probe, engine, 'cold', hack, String(SHORT_RUN)]));
  return (folder, level) => {
    const built = buildRom(readProgram(folder, PROGRAM_EXTENSIONS), { level, allowUndefined: true }).value;
    if (!built) return 'does not fit, or does not build';
    const rom = restarting(built.rom);
    if (!keepsComputing({ ...built, rom })) return 'waits for a key, or stops';
    writeFileSync(hack, printHackFile(rom.words));
    const [coldJit, coldBaseline] = inTurns(5, [cold('jit'), cold('baseline')]);
    const warm = JSON.parse(node([engineTimes, folder, String(level)])) as EngineTimes;
    return {
      ...warm,
      cold: coldJit,
      coldBaseline,
      peer: peer ? timeOfPeer(peer, hack, SHORT_RUN) / SHORT_RUN : NaN,
    };
  };
}

function keepsComputing(program: HackProgram): boolean {
  const ending = new Session(program, { cycles: TRIAL }).runToEnd();
  return ending.status === 'limit' && ending.reason === 'cycles';
}

function asRatio(value: number): string {
  return `${value.toFixed(2)}x`;
}

function printCells(name: string, cells: readonly string[]): void {
  console.log(`  ${name.padEnd(WIDTH.name)}${cells.map((cell) => cell.padStart(WIDTH.figure)).join('')}`);
}
