import { HardwareSession, type TracedOptions, TracedSession } from '@n2t/debugger';
import { assembleFile, disassemble as disassembleRom, parseHackFile, printHackFile } from '@n2t/hack';
import { jumpTargetOf, parseKeyScript, type Symbols, symbolsOf } from '@n2t/runner';
import { fail, plainDiagnostic } from '@n2t/source';
import { testFile } from '@n2t/testing/node';
import { buildProgram, buildRom, compileSources, type Program, translateSources } from '@n2t/toolchain';
import {
  COMPILED_EXTENSIONS,
  PROGRAM_EXTENSIONS,
  readComputer,
  SOURCE_EXTENSIONS,
} from '@n2t/toolchain/node';
import {
  buildOptionsOf,
  checkChoice,
  guarded,
  innerDumpOf,
  onlySourceOf,
  sourcesOf,
  withDiagnostics,
} from './boundary';
import type {
  Compilation,
  Diagnostic,
  Disassembly,
  Input,
  LinkOptions,
  MachineCode,
  RunOptions,
  RunResult,
  ScriptOptions,
  ScriptResult,
  TranslateOptions,
  Translation,
} from './types';

/** Compiles Jack and Java to VM code. */
export function compile(
  input: Input,
  options: Pick<LinkOptions, 'strict' | 'portable' | 'official'> = {},
): Compilation {
  return guarded(() => {
    const [files, diagnostics] = withDiagnostics(
      compileSources(sourcesOf(input, COMPILED_EXTENSIONS), [], options),
    );
    return { files, diagnostics };
  });
}

/** Compiles, links, translates and assembles Jack and VM code. */
export function build(input: Input, options: TranslateOptions = {}): MachineCode {
  return guarded(() => {
    const [{ rom }, diagnostics] = withDiagnostics(
      buildRom(sourcesOf(input, SOURCE_EXTENSIONS), {
        ...buildOptionsOf(options),
        wholeByDefault: true,
      }),
    );
    return { words: rom.words, hack: printHackFile(rom.words), diagnostics };
  });
}

/** Translates VM code to Hack assembly. */
export function translate(input: Input, options: TranslateOptions = {}): Translation {
  return guarded(() => {
    const [{ assembly, size }, diagnostics] = withDiagnostics(
      translateSources(sourcesOf(input, ['.vm']), buildOptionsOf(options)),
    );
    return { assembly, size, diagnostics };
  });
}

/** Assembles one `.asm` file. */
export function assemble(input: Input, options: Pick<LinkOptions, 'official'> = {}): MachineCode {
  return guarded(() => {
    const [{ words }, diagnostics] = withDiagnostics(assembleFile(onlySourceOf(input, '.asm'), options));
    return { words, hack: printHackFile(words), diagnostics };
  });
}

/** Disassembles one `.hack` file. `labels` gives each jump target a label. */
export function disassemble(input: Input, options: { readonly labels?: boolean } = {}): Disassembly {
  return guarded(() => {
    const [rom, earlier] = withDiagnostics(parseHackFile(onlySourceOf(input, '.hack')));
    const [assembly, later] = withDiagnostics(disassembleRom(rom, options));
    return { assembly, diagnostics: [...earlier, ...later] };
  });
}

/** Builds a program in memory and runs it. A fault is a result; only wrong input throws. */
export function run(input: Input, options: RunOptions = {}): RunResult {
  return guarded(() => {
    const sources = sourcesOf(input, PROGRAM_EXTENSIONS);
    const [program, diagnostics] = withDiagnostics(
      buildProgram(sources, {
        ...buildOptionsOf(options),
        engine: options.check ? 'vm' : options.engine,
      }),
    );
    const session = sessionFor(program, options, diagnostics);
    const ending = session.runToEnd();
    const { warnings, problem } = session;
    diagnostics.push(...[...warnings, ...(problem ? [problem] : [])].map(plainDiagnostic));
    return {
      ...(session.summarise(ending) as Omit<RunResult, 'ram' | 'diagnostics'>),
      ram: session.machine.ram.slice(),
      diagnostics,
    };
  });
}

function sessionFor(program: Program, options: RunOptions, diagnostics: Diagnostic[]): TracedSession {
  const { computer, chips, official, jumpTarget } = options;
  const sessionOptions = sessionOptionsOf(options, symbolsOf(program));
  if (computer === undefined)
    return chips ? fail(undefined, 'chips needs computer') : new TracedSession(program, sessionOptions);
  if (program.kind === 'vm') fail(undefined, 'check and the vm engine run VM code, which a computer cannot');
  if (jumpTarget === 'new') fail(undefined, 'jumpTarget "new" is not what the hardware of a computer does');
  const [{ circuit }, warnings] = withDiagnostics(readComputer(computer, { chips, official }));
  diagnostics.push(...warnings);
  return new HardwareSession(program, circuit, { ...sessionOptions, chips });
}

function sessionOptionsOf(
  { cycles, set = {}, keys = '', engine, jumpTarget, official, check }: RunOptions,
  symbols: Symbols,
): TracedOptions {
  checkChoice('engine', engine, ['jit', 'interpreter', 'vm']);
  checkChoice('jumpTarget', jumpTarget, ['old', 'new']);
  if (cycles !== undefined && cycles !== Infinity && !(Number.isSafeInteger(cycles) && cycles >= 0)) {
    fail(undefined, `cycles is a whole number, not ${cycles}`);
  }
  const script = parseKeyScript(keys);
  if ('mistake' in script) fail(undefined, `keys: ${script.mistake}`);
  const words = [...innerDumpOf(set, symbols)].flatMap(([address, { value }]) =>
    value === '*' ? [] : [[address, value] as const],
  );
  return {
    cycles,
    set: words,
    keys: script.actions,
    engine,
    memory: check ? 'check' : undefined,
    jumpTarget: jumpTargetOf({ jumpTarget, official }),
  };
}

/** Runs a `.tst` script and writes its output file, as `n2t test` does. */
export function runScript(path: string, options: ScriptOptions = {}): ScriptResult {
  return guarded(() => {
    const { timeout, jumpTarget, own, check, chips, skipChips } = options;
    checkChoice('jumpTarget', jumpTarget, ['old', 'new']);
    const { status, message, mismatch, cause, standIns, caveats, diagnostics } = testFile(path, {
      ...buildOptionsOf(options),
      own,
      check,
      chips,
      skipChips,
      timeout,
      jumpTarget,
    });
    return {
      status,
      message,
      mismatch,
      cause,
      standIns,
      caveats,
      diagnostics: diagnostics.map(plainDiagnostic),
    };
  });
}
