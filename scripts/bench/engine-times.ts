// Times every warm engine on one program, in turns: engine-times FOLDER LEVEL. It is bundled, and run on its own.
import { Debugger, finish, ProfiledSession } from '@n2t/debugger';
import { Computer } from '@n2t/emulator';
import { HEAP, SCREEN } from '@n2t/hack';
import { targetOnVm } from '@n2t/runner';
import { unwrap } from '@n2t/source';
import { buildRom, linkSources } from '@n2t/toolchain';
import { PROGRAM_EXTENSIONS, readProgram } from '@n2t/toolchain/node';
import { FastVm, VmInterpreter, type VmProgram } from '@n2t/vm';
import { baselineFor } from './baseline';
import { type EngineTimes, SHORT_RUN } from './engine-columns';
import { inTurns, median, timed } from './measure';
import { restarting } from './restarting';

const LONG_RUN = 2 ** 28;
const VM_STEPS = 5e6;
/** About what the page's worker runs at a time. */
const BURST = 2 ** 22;
const ROUNDS = 5;
const REPEATS = 51;
/** In milliseconds. */
const WARM_UP = { interpreter: 300, jit: 2500 };

const [folder, level] = process.argv.slice(2);
const sources = readProgram(folder, PROGRAM_EXTENSIONS);
const built = unwrap(buildRom(sources, { level: level === '1' ? 1 : 2, allowUndefined: true }));
const program = { ...built, rom: restarting(built.rom) };

/** It gives milliseconds for each cycle or step. */
type Measurement = () => number;

function warmed(milliseconds: number, measure: Measurement): Measurement {
  for (const start = performance.now(); performance.now() - start < milliseconds;) measure();
  return measure;
}

/** A short run takes a millisecond, which is too short to fill the processor's caches after another engine's turn. */
function repeated(measure: Measurement): Measurement {
  return () => median(Array.from({ length: REPEATS }, measure));
}

function fromReset(computer: Computer, cycles: number): Measurement {
  return () => {
    computer.ram.fill(0);
    computer.registers.fill(0);
    return timed(() => computer.run(cycles)) / cycles;
  };
}

function onVm(Engine: new (program: VmProgram) => VmInterpreter): Measurement {
  const vm = unwrap(linkSources(sources, { level: 1, allowUndefined: true }));
  return () => {
    const machine = new Engine(vm);
    machine.boot();
    for (const pc of targetOnVm(machine).ends) machine.setBreakpoint(pc);
    return timed(() => machine.run(VM_STEPS)) / machine.cycles;
  };
}

/** A word of the heap that the program seems not to use, so that every write to the heap is tested and none stops it. */
function unusedWord({ ram }: Computer): number {
  return Math.max(HEAP, ram.subarray(0, SCREEN - 1000).lastIndexOf(0));
}

function debugging(address: number): [watching: Measurement, searching: Measurement] {
  const subject = new Debugger(program, sources);
  const { timeline } = subject;
  subject.setWatchpoints([address]);
  const watching = (): number => {
    timeline.seek(0);
    subject.aim({ kind: 'run' });
    const run = (): void => {
      while (timeline.now < LONG_RUN && !timeline.end)
        subject.forward(Math.min(BURST, LONG_RUN - timeline.now));
    };
    return timed(run) / timeline.now;
  };
  const searching = (): number => {
    const end = timeline.now;
    subject.aim({ kind: 'write', address });
    const time = timed(() => finish(subject.backward()));
    return time / (timeline.now === end ? end : end - timeline.now);
  };
  return [warmed(WARM_UP.jit, watching), searching];
}

/** A profile cannot go back, so it and its yardstick both run on. */
function profiling(): [profiled: Measurement, bare: Measurement] {
  const session = new ProfiledSession(program);
  const computer = new Computer(program.rom.words);
  const profiled = (): number => {
    const start = session.profile().cycles;
    const time = timed(() => {
      while (session.machine.cycles < start + LONG_RUN && !session.advance());
    });
    return time / (session.profile().cycles - start);
  };
  const bare = (): number => timed(() => computer.run(LONG_RUN)) / LONG_RUN;
  return [warmed(2 * WARM_UP.jit, profiled), warmed(WARM_UP.jit, bare)];
}

const { words } = program.rom;
const runBaseline = baselineFor(words);
const computer = new Computer(words);
const longJit = warmed(WARM_UP.jit, fromReset(computer, LONG_RUN));
const [watching, searching] = debugging(unusedWord(computer));
const [profiled, unprofiled] = profiling();
const measurements: Record<keyof EngineTimes, Measurement> = {
  baseline: warmed(WARM_UP.interpreter, () => timed(() => runBaseline(SHORT_RUN)) / SHORT_RUN),
  interpreter: warmed(
    WARM_UP.interpreter,
    fromReset(new Computer(words, { engine: 'interpreter' }), SHORT_RUN),
  ),
  jit: warmed(WARM_UP.jit, repeated(fromReset(new Computer(words), SHORT_RUN))),
  plainVm: warmed(WARM_UP.interpreter, onVm(VmInterpreter)),
  fastVm: warmed(WARM_UP.interpreter, onVm(FastVm)),
  longJit,
  watching,
  searching,
  profiled,
  unprofiled,
};
const times = inTurns(ROUNDS, Object.values(measurements));
console.log(
  JSON.stringify(Object.fromEntries(Object.keys(measurements).map((name, index) => [name, times[index]]))),
);
