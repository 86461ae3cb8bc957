import { type Diagnostic, InputError, type JumpTarget, Report, type SourceFile } from '@n2t/toolchain';
import { classifyScript } from './classify';
import { CpuSimulator } from './cpu-simulator';
import { Executor, type ScriptHost } from './execute';
import { parseScript } from './parse';
import { type Action, Planner } from './plan';
import { type Mismatch, Transcript } from './transcript';
import { VmSimulator } from './vm-simulator';

export interface ScriptRun {
  /** It passed if none is an error. */
  readonly diagnostics: readonly Diagnostic[];
  readonly mismatch?: Mismatch;
  /** The text of each output file, if the script ran to its end or to a mismatch. */
  readonly outputs: ReadonlyMap<string, string>;
}

export function runScript(file: SourceFile, host: ScriptHost, jumpTarget?: JumpTarget): ScriptRun {
  const report = new Report();
  const kind = classifyScript(file);
  const isCpu = kind.simulator === 'cpu';
  const simulator = isCpu ? new CpuSimulator(host, jumpTarget) : new VmSimulator(host);
  const actions = new Planner(simulator, report).plan(report.take(parseScript(file)) ?? []);
  if (!report.failed && actions.length === 0) report.error(file.path, 'this script does nothing');
  if (report.failed) return { diagnostics: report.finish().diagnostics, outputs: new Map() };

  // The web IDE's scripts leave the program to be understood.
  const implied: Action = {
    kind: 'load',
    name: isCpu ? `${file.name.replace(/\.[^.]*$/, '')}.asm` : undefined,
    span: actions[0].span,
  };

  const transcript = new Transcript();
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
    outputs: new Map(outputs.map(([name, lines]) => [name, lines.map((line) => `${line}\n`).join('')])),
  };
}
