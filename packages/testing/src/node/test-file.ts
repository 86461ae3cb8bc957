import { type Diagnostic, InputError, type JumpTarget, Report } from '@n2t/toolchain';
import { readSource, writeAtomically } from '@n2t/toolchain/node';
import { classifyScript } from '../script/classify';
import { runScript } from '../script/run-script';
import type { Mismatch } from '../script/transcript';
import { FolderHost, type HostOptions, vmCodeFor } from './folder-host';

export const DEFAULT_TIMEOUT = 60;

export interface TestOptions extends Partial<HostOptions> {
  readonly jumpTarget?: JumpTarget;
}

export interface TestResult {
  readonly path: string;
  readonly status: 'passed' | 'failed' | 'skipped';
  /** Why it failed or was skipped, in one line. */
  readonly message?: string;
  readonly mismatch?: Mismatch;
  readonly diagnostics: readonly Diagnostic[];
}

/** Runs one script and writes its output file. Whatever is wrong with it ends up in the result. */
export function testFile(path: string, options: TestOptions = {}): TestResult {
  const report = new Report();
  let mismatch: Mismatch | undefined;
  try {
    const file = readSource(path);
    const { simulator, interactive } = classifyScript(file);
    if (simulator === 'hardware') return skipped(path, 'it tests a chip, which needs the hardware simulator');
    if (interactive) return skipped(path, 'it runs for ever and checks nothing; it is for a person to watch');

    const host = new FolderHost(path, { ...options, timeout: options.timeout ?? DEFAULT_TIMEOUT }, report);
    const run = runScript(file, host, options.jumpTarget);
    report.take(run);
    mismatch = run.mismatch;
    if (report.failed && host.loadedPath !== undefined) pointToVerify(host.loadedPath, report);
    for (const [name, text] of run.outputs) {
      // Again, since the script may have named an input after its output.
      host.checkOutput(name, file.span(0, 0));
      writeOutput(host.outputPath(name), text, report);
    }
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    report.take(error);
  }
  return { ...resultOf(path, report.finish().diagnostics), mismatch };
}

/** The verdict does not depend on the output file, so a read-only folder can still be tested. */
function writeOutput(path: string, text: string, report: Report): void {
  try {
    writeAtomically(path, text);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    for (const { at, message } of error.diagnostics) report.warn(at, message);
  }
}

export function resultOf(path: string, diagnostics: readonly Diagnostic[]): TestResult {
  const error = diagnostics.find(({ severity }) => severity === 'error');
  return { path, status: error ? 'failed' : 'passed', message: error?.message, diagnostics };
}

function pointToVerify(path: string, report: Report): void {
  const vmPath = vmCodeFor(path);
  if (vmPath !== undefined)
    report.note(`to find where the translation goes wrong: n2t verify ${quoted(vmPath)} ${quoted(path)}`);
}

function quoted(path: string): string {
  return /^[\w./-]+$/.test(path) ? path : `'${path.replaceAll("'", `'\\''`)}'`;
}

function skipped(path: string, message: string): TestResult {
  return { path, status: 'skipped', message, diagnostics: [] };
}
