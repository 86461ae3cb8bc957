import { HardwareSession, type TracedOptions, TracedSession } from '@n2t/debugger';
import { HEAP, SCREEN } from '@n2t/hack';
import { type Ending, symbolsOf } from '@n2t/runner';
import { counted, fail, plainDiagnostic } from '@n2t/source';
import {
  compareDumps,
  describeDifferences,
  type Dump,
  dumpOf,
  parseDump,
  printDump,
  summariseDifferences,
} from '@n2t/testing';
import { buildProgram, isWholeProgram, type Program } from '@n2t/toolchain';
import { readComputer, readSource } from '@n2t/toolchain/node';
import { buildOptionsFrom } from '../build-flags';
import { Driver } from '../drive';
import type { Flags } from '../flags';
import { ExitCode, misuse } from '../outcome';
import { checkIsNoInput, checkJsonIsAlone, STANDARD_OUTPUT, writeOutput } from '../output';
import { readProgramToRun } from '../program-files';
import { dumpedAddressesFrom, sessionOptionsFrom } from '../run-flags';
import { note, printJson, show, take } from '../terminal';

const MOST_DIFFERENCES_SHOWN = 50;

/** Those that `profile` has too. */
type RunFlags = Omit<Flags<'run'>, 'computer' | 'chips'>;

/** A program that is built, with flags that have been checked against it. */
interface PreparedRun {
  readonly path: string;
  readonly program: Program;
  readonly options: TracedOptions;
  readonly dumped: readonly number[] | undefined;
  readonly expected: Dump | undefined;
  readonly inputs: readonly string[];
}

export async function run(path: string, flags: Flags<'run'>): Promise<ExitCode> {
  if (flags.computer !== undefined) return runOnComputer(path, flags.computer, flags);
  if (flags.chips) misuse('--chips needs --computer');
  const prepared = prepareRun(path, flags);
  return runAndReport(prepared, new TracedSession(prepared.program, prepared.options), flags);
}

async function runOnComputer(path: string, computer: string, flags: Flags<'run'>): Promise<ExitCode> {
  const { engine, check, chips, official, screenshot } = flags;
  if (check) misuse('--check runs VM code, which the hardware of --computer cannot');
  if (engine === 'vm') misuse('--engine vm runs VM code, which the hardware of --computer cannot');
  if (flags['jump-target'] === 'new') misuse('--jump-target new is not what the hardware of --computer does');
  const { circuit, inputs } = take(readComputer(computer, { chips, official }));
  const prepared = prepareRun(path, flags);
  const { program, options, dumped, expected } = prepared;
  if (program.kind !== 'hack') throw new Error('a program for hardware was not translated');
  for (const output of [flags['dump-file'], screenshot]) checkIsNoInput(output, inputs);

  const asked = new Set([...(dumped ?? []), ...(expected?.keys() ?? [])]);
  const isShown = (address: number): boolean =>
    asked.has(address) ||
    (!dumped && flags['dump-file'] !== undefined) ||
    (screenshot !== undefined && address >= SCREEN);
  const session = new HardwareSession(program, circuit, { ...options, isShown, chips });
  return runAndReport(prepared, session, flags);
}

/** Whatever can be found wrong is found before a long run, not after it. */
export function prepareRun(path: string, flags: RunFlags & { heap?: boolean }): PreparedRun {
  const { 'dump-file': dumpFile, screenshot, expect, json } = flags;
  checkJsonIsAlone(json, dumpFile, screenshot);
  const sources = readProgramToRun(path, flags.os);
  const memory = flags.check ? 'check' : flags.heap ? 'heap' : undefined;
  const engine = memory ? 'vm' : flags.engine;
  const program = take(buildProgram(sources, { ...buildOptionsFrom(flags), engine }));
  if (memory && (flags.O !== undefined || (flags.engine ?? engine) !== engine))
    note(`--${memory} runs the VM code itself, so the level and the engine make no difference`);

  const symbols = symbolsOf(program);
  const options = { ...sessionOptionsFrom(flags, symbols), engine, memory } as const;
  const dumped = dumpedAddressesFrom(flags, symbols);
  const expected = expect === undefined ? undefined : readExpected(expect);
  const inputs = [...sources.map((source) => source.path), expect ?? ''];
  for (const output of [dumpFile, screenshot]) checkIsNoInput(output, inputs);

  const asked = [
    ...(dumped ?? (dumpFile === undefined ? [] : [0])),
    ...(expected?.keys() ?? []),
    ...(options.set ?? []).map(([address]) => address),
  ];
  if (program.kind === 'hack' && isWholeProgram(program.level) && asked.some((address) => address < HEAP)) {
    note(
      `at -O${program.level}, the words below ${HEAP} are not where the book has them`,
      'use -O1 for the pointers, the statics and the stack',
    );
  }
  return { path, program, options, dumped, expected, inputs };
}

/** @param results gives what the session has to add to the JSON, and takes the place of the program's text otherwise. */
export async function runAndReport(
  { path, dumped, expected, inputs }: PreparedRun,
  session: TracedSession,
  { 'dump-file': dumpFile, screenshot, json }: RunFlags,
  results?: () => object,
): Promise<ExitCode> {
  const echoes = !json && !results && ![dumpFile, screenshot].includes(STANDARD_OUTPUT);
  const driver = new Driver(
    session,
    echoes,
    [dumpFile, screenshot, expected].every((each) => each === undefined),
  );
  const ending = await driver.run();
  if (driver.isUnread && ending.status === 'limit') return ExitCode.Success;
  if (driver.midLine && (process.stdout.isTTY || dumped)) process.stdout.write('\n');
  const { ram } = session.machine;
  const differences = expected && compareDumps(expected, dumpOf(ram, expected.keys()));
  if (json) {
    printJson({
      ...session.summarise(ending),
      ram: Object.fromEntries((dumped ?? []).map((address) => [address, ram[address]])),
      differences: differences?.map(({ address, expected, actual }) => ({ address, expected, actual })),
      warnings: session.warnings.length > 0 ? session.warnings.map(plainDiagnostic) : undefined,
      ...results?.(),
    });
  } else if (dumped && dumpFile === undefined) {
    process.stdout.write(printDump(dumpOf(ram, dumped)));
  }
  reportEnding(ending, session, path, json);
  if (differences?.length) {
    const notes = describeDifferences(differences, MOST_DIFFERENCES_SHOWN);
    show([
      {
        severity: 'error',
        at: differences[0].at,
        message: `RAM is not as expected: ${summariseDifferences(differences)}`,
        notes,
      },
    ]);
  }
  if (dumpFile !== undefined) writeOutput(dumpFile, printDump(dumpOf(ram, dumped)), inputs);
  if (screenshot !== undefined)
    writeOutput(screenshot, (await import('../screenshot')).screenshotOf(ram), inputs);

  if (ending.status === 'limit' && ending.reason === 'interrupt') return ExitCode.Interrupted;
  return ending.status === 'fault' || differences?.length ? ExitCode.Failure : ExitCode.Success;
}

function readExpected(path: string): Dump {
  const dump = take(parseDump(readSource(path)));
  return dump.size > 0 ? dump : fail(path, 'this dump has no words to compare');
}

function reportEnding(
  ending: Ending,
  session: TracedSession,
  path: string,
  quiet: boolean | undefined,
): void {
  const after = `after ${counted(session.machine.cycles, session.unit)}`;
  const { problem } = session;
  if (problem) {
    const notes = [...(problem.notes ?? []), `${after}, with PC at ${session.machine.pc}`];
    show([{ ...problem, at: problem.at ?? path, notes }]);
  } else if (ending.status === 'limit' && ending.reason === 'interrupt') {
    show([session.whereInterrupted()]);
  } else if (ending.status === 'limit' && ending.reason === 'keyboard') {
    note(
      `stopped ${after}: the program is waiting for a key, and none can come`,
      'give it some with --keys, or pipe them in',
    );
  } else if (!quiet) {
    note(`${ending.status === 'halted' ? 'halted' : 'stopped'} ${after}`);
  }
}
