import { basename, dirname } from 'node:path';
import { renderDiagnostic } from '@n2t/source';
import { remarksOn, type TimedResult } from '@n2t/testing/node';
import XmlBuilder from 'fast-xml-builder';

/** A test case for each script, with its folder as the class. */
export function junitReport(results: readonly TimedResult[]): string {
  const count = (status: TimedResult['status']): number =>
    results.filter((result) => result.status === status).length;
  const totals = {
    '@name': 'n2t',
    '@tests': results.length,
    '@failures': count('failed'),
    '@errors': 0,
    '@skipped': count('skipped'),
    '@time': results.reduce((sum, { seconds }) => sum + seconds, 0).toFixed(3),
  };
  const builder = new XmlBuilder({
    ignoreAttributes: false,
    attributeNamePrefix: '@',
    format: true,
    suppressEmptyNode: true,
    suppressBooleanAttributes: false,
  });
  return builder.build({
    '?xml': { '@version': '1.0', '@encoding': 'UTF-8' },
    testsuites: { ...totals, testsuite: { ...totals, testcase: results.map(testCase) } },
  });
}

function testCase(result: TimedResult): object {
  const { path, status, message = '', diagnostics, seconds, standIns } = result;
  const remarks = remarksOn(result);
  const properties = standIns.map(({ kind, message }) => ({
    '@name': `standIn.${kind}`,
    '@value': legal(message),
  }));
  const details = legal(diagnostics.map((diagnostic) => renderDiagnostic(diagnostic)).join('\n'));
  return {
    '@name': legal(basename(path)),
    '@classname': legal(dirname(path)),
    '@file': legal(path),
    '@time': seconds.toFixed(3),
    ...(properties.length > 0 && { properties: { property: properties } }),
    ...(status === 'failed' && { failure: { '@message': legal(message), '#text': details } }),
    ...(status === 'skipped' && { skipped: { '@message': legal(message) } }),
    ...(remarks.length > 0 && { 'system-out': legal(remarks.join('\n')) }),
  };
}

/** XML has no way at all to write most control characters. */
function legal(text: string): string {
  return text.replace(/[^\t\n\r\x20-\uD7FF\uE000-\uFFFD\u{10000}-\u{10FFFF}]/gu, '\uFFFD');
}
