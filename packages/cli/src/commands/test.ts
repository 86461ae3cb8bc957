import { plainDiagnostic, Report } from '@n2t/source';
import { findScripts, shardOf, testAll, type TimedResult } from '@n2t/testing/node';
import { buildOptionsFrom } from '../build-flags';
import type { Flags } from '../flags';
import { ExitCode, misuse } from '../outcome';
import { checkIsNoInput, checkJsonIsAlone, writeOutput } from '../output';
import { printJson, show } from '../terminal';
import { TestReport } from '../test-report';

export async function test(paths: readonly string[], flags: Flags<'test'>): Promise<ExitCode> {
  const { translator, own, check, junit, json } = flags;
  const timeout = flags.timeout === undefined ? undefined : parseSeconds(flags.timeout);
  const shard = parseShard(flags.shard ?? '1/1');
  checkJsonIsAlone(json, junit);
  const options = {
    ...buildOptionsFrom(flags),
    translator,
    own,
    check,
    timeout,
    jumpTarget: flags['jump-target'],
  };

  const report = new Report();
  const scripts = shardOf(findScripts(paths, report), ...shard);
  checkIsNoInput(junit, scripts);
  const results: TimedResult[] = [];
  const printed = new TestReport(json === true);
  for await (const result of testAll(scripts, options)) {
    results.push(result);
    printed.add(result);
  }

  const [passed, failed, skipped] = (['passed', 'failed', 'skipped'] as const).map(
    (wanted) => results.filter(({ status }) => status === wanted).length,
  );
  printed.finish({ passed, failed, skipped });
  if (json) {
    printJson({
      passed,
      failed,
      skipped,
      scripts: results.map((result) => ({ ...result, diagnostics: result.diagnostics.map(plainDiagnostic) })),
    });
  }
  if (passed + failed === 0)
    report.error(undefined, `no test ran${results.length === 0 ? ': found no .tst script' : ''}`);
  show(report.finish().diagnostics);
  if (junit !== undefined) writeOutput(junit, (await import('../junit')).junitReport(results), scripts);
  return failed > 0 || report.failed ? ExitCode.Failure : ExitCode.Success;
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
