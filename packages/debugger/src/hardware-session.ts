import type { Stop } from '@n2t/emulator';
import { KBD } from '@n2t/hack';
import { chipsIn, type Circuit } from '@n2t/hardware';
import {
  describeDifference,
  type Difference,
  type Ending,
  Lockstep,
  printInstruction,
  suspectOf,
} from '@n2t/runner';
import { fail, grouped } from '@n2t/source';
import type { HackProgram } from '@n2t/toolchain';
import type { Explanation } from './diagnose/observer';
import { type TracedOptions, TracedSession, type TracedSummary } from './traced-session';

/** The steps of a node in one `advance`. That is a few milliseconds if compiled, and about a hundred if not. */
const STINT = 2 ** 24;

export interface HardwareOptions extends Omit<TracedOptions, 'memory' | 'jumpTarget'> {
  /** The words that will be looked at when the run has ended. By default, all. */
  readonly isShown?: (address: number) => boolean;
  /** The other folders that the computer's parts came from. Without them, `verify` would judge built-in parts. */
  readonly chips?: readonly string[];
}

/** The first place at which the hardware is seen to differ from the emulator. */
export interface Parting {
  /** Counting from 1. A difference that is found only when the run has ended has no cycle, and no instruction. */
  readonly cycle?: number;
  readonly pc?: number;
  readonly instruction?: string;
  readonly signal: Difference['signal'];
  /** Of the word of RAM that it is about. */
  readonly address?: number;
  readonly expected: number;
  readonly actual: number;
  readonly chip: ReturnType<typeof suspectOf>;
}

/**
 * A run on the user's own computer. The hardware repeats each stretch of the emulator's run before anything of it is
 * heard, so the session's text and state are those of the hardware. Where the two part, it ends with a fault.
 */
export class HardwareSession extends TracedSession {
  private readonly hardware: Lockstep;
  private readonly stint: number;
  private readonly firstKey: number;
  private readonly words: Uint16Array;
  private readonly isShown: (address: number) => boolean;
  private readonly chipFlags: readonly string[];
  private stintEnd = 0;
  private lastStop: Stop | undefined;
  private ending: Ending | undefined;
  private parted: { readonly parting: Parting; readonly diagnostic: Explanation['diagnostic'] } | undefined;

  constructor(
    program: HackProgram,
    private readonly circuit: Circuit,
    { isShown = () => true, chips = [], ...options }: HardwareOptions = {},
  ) {
    super(program, { ...options, jumpTarget: 'old' });
    const { machine } = this;
    this.words = program.rom.words;
    this.isShown = isShown;
    this.chipFlags = chips.flatMap((folder) => ['--chips', folder]);
    this.hardware = new Lockstep(circuit, this.words);
    this.stint = Math.ceil(STINT / circuit.netlist.size);
    this.firstKey = machine.ram[KBD];
    const difference = this.hardware.fill(machine.ram);
    if (difference)
      fail(circuit.chip.span, 'this computer goes wrong in the instructions that set RAM before the start', {
        notes: [`${difference.signal} is ${difference.actual}, not ${difference.expected}`],
        help: this.adviceFor(difference),
      });
    this.runner.performer = {
      run: (cycles) =>
        this.repeat(() => machine.run(Math.max(0, Math.min(cycles, this.stintEnd - machine.cycles)))),
      step: () =>
        this.repeat(() =>
          this.lastStop === 'write' ? machine.stepOverWrite() : machine.stepOverBreakpoint(),
        ),
    };
  }

  override get problem(): Explanation['diagnostic'] | undefined {
    return this.parted?.diagnostic ?? super.problem;
  }

  override advance(): Ending | undefined {
    const { hardware } = this;
    this.stintEnd = hardware.cycles + this.stint;
    if (hardware.cycles >= this.goal()) this.ending = super.advance();
    // The session skips whole trips of a wait for a key, and stops at the head of an end loop. The hardware runs them.
    const behind = this.parted ? 0 : this.goal() - hardware.cycles;
    const difference = behind > 0 ? hardware.clock(Math.min(behind, this.stint)) : undefined;
    if (difference) this.partAt(difference);
    if (!this.parted && hardware.cycles < this.goal()) return undefined;

    const { ending } = this;
    const goesOn = ending?.status === 'limit' && ending.reason === 'keyboard' && this.typist.mayGetMore;
    if (ending && !goesOn && !this.parted) this.audit();
    return this.parted ? this.fault() : ending;
  }

  override summarise(ending: Ending): TracedSummary & { readonly parting?: Parting } {
    const summary = super.summarise(ending);
    return this.parted ? { ...summary, backtrace: undefined, parting: this.parted.parting } : summary;
  }

  protected override fault(machineFault?: string): Ending {
    if (!this.parted) return super.fault(machineFault);
    const { message, at } = this.parted.diagnostic;
    return { status: 'fault', message, at };
  }

  private key(): number {
    return this.typist.changes.at(-1)?.key ?? this.firstKey;
  }

  /** The cycle that the hardware has to reach. */
  private goal(): number {
    const { ending, machine } = this;
    return machine.cycles + (ending?.status === 'halted' ? (ending.period ?? 0) : 0);
  }

  /** Lets the emulator go on, and then has the hardware do the same. */
  private repeat(emulate: () => Stop): Stop {
    const { hardware, machine } = this;
    hardware.press(this.key(), machine.ram[KBD]);
    this.lastStop = emulate();
    const difference = hardware.clock(machine.cycles - hardware.cycles);
    if (difference) this.partAt(difference);
    else if (!hardware.isReferenceAt(machine))
      throw new Error(`the reference computer differs from the emulator by cycle ${machine.cycles}`);
    return difference ? 'fault' : this.lastStop;
  }

  /** Takes the emulator back to just before the instruction at fault. */
  private partAt(difference: Difference): void {
    const { machine } = this;
    const { cycles, signal, address, expected, actual } = difference;
    this.history.sliceStart.restore();
    machine.watchKeyboard = false;
    this.runner.run(cycles - machine.cycles);

    const { pc } = machine;
    const word = this.words[pc];
    const { at, notes = [] } = this.whereInterrupted();
    const instruction = printInstruction(word);
    const chip = suspectOf(difference);
    this.parted = {
      parting: { cycle: cycles + 1, pc, instruction, signal, address, expected, actual, chip },
      diagnostic: {
        severity: 'error',
        at: typeof at === 'object' ? at : undefined,
        message: `the hardware parts from the emulator in cycle ${grouped(cycles + 1)}, at ROM[${pc}]: ${describeDifference(difference, word, machine)}`,
        notes: [...notes, ...this.doubtsAbout(difference)],
        help: this.adviceFor(difference),
      },
    };
    // Only a CPU that works can read RAM back.
    if (chip === 'Memory') this.hardware.readBackRam(machine, this.isShown);
  }

  /** What could not be watched during the run is read at its end. */
  private audit(): void {
    const { hardware, machine } = this;
    const difference = hardware.readBackRegisters(machine) ?? hardware.readBackRam(machine, this.isShown);
    if (!difference) return;
    const { signal, address, expected, actual } = difference;
    const place = address === undefined ? signal : `RAM[${address}]`;
    this.parted = {
      parting: { signal, address, expected, actual, chip: suspectOf(difference) },
      diagnostic: {
        severity: 'error',
        message: `the hardware has parted from the emulator: at the end, ${place} is ${actual}, not ${expected}`,
        notes: [`n2t cannot watch ${place} in this computer, so it cannot name the instruction`],
        help: this.adviceFor(difference),
      },
    };
  }

  private doubtsAbout(difference: Difference): string[] {
    const { a, d, regions } = this.hardware.parts;
    const { signal, address = -1 } = difference;
    const region = regions.find(({ start, end }) => address >= start && address < end);
    if (signal === 'inM' && region && !region.memory)
      return [`there is no built-in ${region.name} to watch, so an earlier write may be the cause`];
    return suspectOf(difference) === 'CPU' && (a === undefined || d === undefined)
      ? [`n2t cannot watch ${a === undefined ? 'A' : 'D'} in this CPU, so it may have gone wrong earlier`]
      : [];
  }

  private adviceFor(difference: Difference): string {
    const { signal, address, expected, unjoined } = difference;
    const top = this.circuit.chip;
    if (unjoined) return `in ${top.file.path}, connect ${unjoined[0]} to ${unjoined[1]}`;
    if (signal === 'inM' && address === KBD && expected !== this.key())
      return `the program has written RAM[${KBD}], which the emulator keeps and a keyboard does not`;
    const name = suspectOf(difference);
    const chip = chipsIn(top).find((each) => each.name === name);
    return chip?.kind === 'composite'
      ? `n2t verify ${[chip.file.path, ...this.chipFlags].map(asArgument).join(' ')} looks for the part that is wrong`
      : `${top.name} has no Memory`;
  }
}

function asArgument(text: string): string {
  return /\s/.test(text) ? `"${text}"` : text;
}
