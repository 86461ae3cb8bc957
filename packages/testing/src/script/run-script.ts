import { counted, type Diagnostic, InputError, Report, type SourceFile } from '@n2t/toolchain';
import { classifyScript } from './classify';
import { CpuSimulator } from './cpu-simulator';
import { Executor, type ScriptHost } from './execute';
import { refuseUnofficialScript } from './official-script';
import { parseScript } from './parse';
import { type Action, Planner } from './plan';
import type { SimulatorOptions } from './simulator';
import { type Mismatch, Transcript } from './transcript';
import { VmSimulator } from './vm-simulator';

export interface ScriptRun {
  /** It passed if none is an error. */
  readonly diagnostics: readonly Diagnostic[];
  readonly mismatch?: Mismatch;
  /** Why a pass says less than it seems to. */
  readonly caveats: readonly string[];
  /** The text of each output file, if the script ran to its end or to a mismatch. */
  readonly outputs: ReadonlyMap<string, string>;
}

export function runScript(file: SourceFile, host: ScriptHost, options: SimulatorOptions = {}): ScriptRun {
  const report = new Report();
  const kind = classifyScript(file);
  const isCpu = kind.simulator === 'cpu';
  const simulator = isCpu ? new CpuSimulator(host, options) : new VmSimulator(host, options);
  const script = report.take(parseScript(file)) ?? [];
  const actions = new Planner(simulator, report).plan(script);
  if (!report.failed && actions.length === 0) report.error(file.path, 'this script does nothing');
  if (!report.failed && options.official) {
    refuseUnofficialScript(script, isCpu, report);
    if (!kind.hasProgram)
      report.error(file.path, 'the script has no load, so the Java suite runs no program', {
        help: 'start the script with load',
      });
  }
  if (report.failed) return { diagnostics: report.finish().diagnostics, caveats: [], outputs: new Map() };

  // The web IDE's scripts leave the program to be understood.
  const implied: Action = {
    kind: 'load',
    name: isCpu ? `${file.name.replace(/\.[^.]*$/, '')}.asm` : undefined,
    span: actions[0].span,
  };

  const transcript = new Transcript(options.official);
  try {
    new Executor(simulator, host, transcript).run(kind.hasProgram ? actions : [implied, ...actions]);
    if (!transcript.isCompared) report.note('the script has no compare-to, so nothing was checked');
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    report.take(error);
  }
  const outputs = report.failed && !transcript.disagrees ? [] : [...transcript.outputs];
  return {
    diagnostics: report.finish().diagnostics,
    mismatch: transcript.mismatch,
    caveats: report.failed ? [] : caveatsOf(transcript),
    outputs: new Map(outputs.map(([name, lines]) => [name, lines.map((line) => `${line}\n`).join('')])),
  };
}

function caveatsOf({ hasComparedValues, leftOver }: Transcript): string[] {
  if (!hasComparedValues) return ['nothing was compared'];
  return leftOver.length > 0
    ? [`${counted(leftOver.length, 'line')} of the compare file went unchecked`]
    : [];
}
