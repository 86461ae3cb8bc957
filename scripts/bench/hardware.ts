// A program on a computer that is built from Nands.
import { HardwareSession } from '@n2t/debugger';
import { type Circuit, elaborate, loadChip, Simulator } from '@n2t/hardware';
import { grouped, SourceFile, unwrap } from '@n2t/source';
import type { HackProgram } from '@n2t/toolchain';
import { HACK_CHIPS } from '../../packages/test-support/hack-chips';
import { inTurns, printRow, timed } from './measure';

const MOST_CYCLES = 19_000_000;
const UNPROVED_CYCLES = 2_000_000;
/** The engine swaps in its optimised code only between calls. */
const BURST = 100_000;
const ROUNDS = 3;
const PROJECT_5 = ['Computer.hdl', 'CPU.hdl', 'Memory.hdl'];

function circuitOf(names: readonly string[], prove: boolean): Circuit {
  const fileOf = (name: string): SourceFile => new SourceFile(name, HACK_CHIPS[name]);
  const chip = loadChip(fileOf('Computer.hdl'), {
    names: () => [],
    find: (name) => (names.includes(`${name}.hdl`) ? fileOf(`${name}.hdl`) : undefined),
  });
  return unwrap(elaborate(unwrap(chip), { prove }));
}

/** Cycles a second, with each compared with the emulator, as by `run --computer`. */
function compared(program: HackProgram, circuit: Circuit): number {
  const session = new HardwareSession(program, circuit, { cycles: MOST_CYCLES });
  const time = timed(() => session.runToEnd());
  if (session.problem?.severity === 'error') throw new Error(session.problem.message);
  return (1000 * session.machine.cycles) / time;
}

function alone({ rom }: HackProgram, circuit: Circuit, cycles: number): number {
  const simulator = new Simulator(circuit);
  const store = circuit.storeOf('ROM32K');
  if (store?.kind !== 'memory') throw new Error('the computer has no ROM32K');
  simulator.wordsOf(store.memory).set(rom.words);
  const time = timed(() => {
    while (simulator.time < cycles) simulator.run(BURST);
  });
  return (1000 * cycles) / time;
}

export function benchHardware(name: string, program: HackProgram): void {
  const all = Object.keys(HACK_CHIPS);
  const rows: [string, () => number][] = [
    ['on built-in parts, compared with the emulator', () => compared(program, circuitOf(PROJECT_5, true))],
    ['from Nands, compared with the emulator', () => compared(program, circuitOf(all, true))],
    ['from Nands, alone', () => alone(program, circuitOf(all, true), MOST_CYCLES)],
    ['from Nands, alone, with no part proved', () => alone(program, circuitOf(all, false), UNPROVED_CYCLES)],
  ];
  const rates = inTurns(
    ROUNDS,
    rows.map(([, measure]) => measure),
  );
  console.log(`\nHardware: ${name} on a computer in HDL, cycles a second`);
  rows.forEach(([what], index) => printRow(what, grouped(Math.round(rates[index] / 1000) * 1000)));
}
