import { findScripts, shardOf, testAll, type TimedResult } from '@n2t/testing/node';
import { plainDiagnostic, printable, Report } from '@n2t/toolchain';
import { buildOptionsFrom } from '../build-flags';
import type { Flags } from '../flags';
import { ExitCode, misuse } from '../outcome';
import { checkIsNoInput, checkJsonIsAlone, writeOutput } from '../output';
import { colorsFor, printJson, show } from '../terminal';

export async function test(paths: readonly string[], flags: Flags<'test'>): Promise<ExitCode> {
  const { translator, junit, json } = flags;
  const timeout = flags.timeout === undefined ? undefined : parseSeconds(flags.timeout);
  const shard = parseShard(flags.shard ?? '1/1');
  checkJsonIsAlone(json, junit);
  const options = { ...buildOptionsFrom(flags), translator, timeout, jumpTarget: flags['jump-target'] };

  const report = new Report();
  const scripts = shardOf(findScripts(paths, report), ...shard);
  checkIsNoInput(junit, scripts);
  const results: TimedResult[] = [];
  for await (const result of testAll(scripts, options)) {
    results.push(result);
    if (!json) process.stdout.write(`${describe(result)}\n`);
    show(result.diagnostics);
  }

  const [passed, failed, skipped] = (['passed', 'failed', 'skipped'] as const).map(
    (wanted) => results.filter(({ status }) => status === wanted).length,
  );
  if (json) {
    printJson({
      passed,
      failed,
      skipped,
      scripts: results.map((result) => ({ ...result, diagnostics: result.diagnostics.map(plainDiagnostic) })),
    });
  } else {
    process.stdout.write(`${passed} passed, ${failed} failed${skipped > 0 ? `, ${skipped} skipped` : ''}\n`);
  }
  if (passed + failed === 0)
    report.error(undefined, `no test ran${results.length === 0 ? ': found no .tst script' : ''}`);
  show(report.finish().diagnostics);
  if (junit !== undefined) writeOutput(junit, (await import('../junit')).junitReport(results), scripts);
  return failed > 0 || report.failed ? ExitCode.Failure : ExitCode.Success;
}

function describe({ path, status, message }: TimedResult): string {
  const { green, red, yellow } = colorsFor(process.stdout);
  const verdict = { passed: green('PASS'), failed: red('FAIL'), skipped: yellow('SKIP') }[status];
  return `${verdict} ${printable(message === undefined ? path : `${path}: ${message.slice(0, 300)}`)}`;
}

function parseSeconds(text: string): number {
  return Number(text) > 0 ? Number(text) : misuse(`--timeout: expected a number of seconds, not '${text}'`);
}

function parseShard(text: string): [index: number, count: number] {
  const [index, count] = /^(\d+)\/(\d+)$/.exec(text)?.slice(1).map(Number) ?? [];
  return index >= 1 && index <= count
    ? [index, count]
    : misuse(`--shard: expected I/N with I from 1 to N, not '${text}'`);
}
