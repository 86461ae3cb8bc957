import { basename, dirname, extname } from 'node:path';
import { fail, Report, type SourceFile, unwrap } from '@n2t/source';
import { filesIn, foldName, isFolder, readSource } from '@n2t/toolchain/node';
import { classifyScript } from '../script/classify';
import { CpuSimulator } from '../script/cpu-simulator';
import { parseScript } from '../script/parse';
import { Planner } from '../script/plan';
import type { ProgramLoader } from '../script/simulator';
import { VmSimulator } from '../script/vm-simulator';

/** What a script does to RAM before the first step. */
export interface ScriptStart {
  readonly path: string;
  readonly set: readonly (readonly [address: number, value: number])[];
  /** The cycles that it gives the program, if it is for the CPU emulator and they are all in one run. */
  readonly cycles: number | undefined;
}

const NO_PROGRAMS: ProgramLoader = {
  loadRom: (_, command) => fail(command, 'nothing is loaded here'),
  loadVm: (_, command) => fail(command, 'nothing is loaded here'),
};

/** From the script beside some VM code: the one for the CPU emulator if there is one, and then the one of its name. */
export function scriptStartFor(vmPath: string, assemblyPath: string): ScriptStart | undefined {
  const stemOf = (path: string): string => foldName(basename(path, extname(path)));
  const isWhole = isFolder(vmPath);
  const folder = isWhole ? vmPath : dirname(vmPath);
  const stems = [stemOf(vmPath), stemOf(assemblyPath)];
  const standsAlone = isWhole || filesIn(folder, '.vm').length === 1;
  const [best] = filesIn(folder, '.tst')
    .map(readSource)
    .flatMap((file) => {
      const { simulator, loads } = classifyScript(file);
      const isNamed = [file.path, ...loads].some((name) => stems.includes(stemOf(name)));
      if (simulator === 'hardware' || !(isNamed || standsAlone)) return [];
      return [{ file, isCpu: simulator === 'cpu', rank: (simulator === 'cpu' ? 0 : 2) + (isNamed ? 0 : 1) }];
    })
    .sort((a, b) => a.rank - b.rank);
  return best && startOf(best.file, best.isCpu);
}

function startOf(file: SourceFile, isCpu: boolean): ScriptStart {
  const simulator = isCpu ? new CpuSimulator(NO_PROGRAMS, undefined) : new VmSimulator(NO_PROGRAMS);
  const report = new Report();
  const actions = unwrap(report.finish(new Planner(simulator, report).plan(unwrap(parseScript(file)))));
  const runs = actions.filter(({ kind }) => kind === 'step' || kind === 'repeat' || kind === 'while');
  const [run] = runs;
  for (const action of actions.slice(0, runs.length > 0 ? actions.indexOf(run) : undefined))
    if (action.kind === 'set') action.variable.set?.(action.value);
  return {
    path: file.path,
    set: [...simulator.ram.entries()].filter(([, value]) => value !== 0),
    cycles: isCpu && runs.length === 1 && run.kind === 'step' ? run.count : undefined,
  };
}
