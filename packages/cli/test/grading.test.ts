import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { n2t } from '#test/command';
import { folderWith, read } from '#test/files';
import { WINDOWS } from '#test/system';

const assemblyFor = (value) => `@${value}\nD=A\n@256\nM=D\n`;

/** A student's folder, with a translator of their own in JavaScript. */
function submission(name, translator, more = {}) {
  const files = {
    'P.vm': 'push constant 7',
    'P.tst':
      'load P.asm, output-file P.out, compare-to P.cmp, output-list RAM[256]%D0.8.0; set RAM[0] 256, repeat 20 {ticktock;} output;',
    'P.cmp': '|RAM[256]|\n|       7|\n',
    'translate.js': translator,
    ...more,
  };
  return Object.fromEntries(Object.entries(files).map(([file, text]) => [`${name}/${file}`, text]));
}

const writes = (value) => `require('fs').writeFileSync('P.asm', ${JSON.stringify(assemblyFor(value))});`;
const TRANSLATE = `"${process.execPath}" translate.js`;
/** It starts a child of its own, and both outlast the timeout. */
const ENDLESS = `process.chdir(require('os').tmpdir()); setTimeout(() => {}, 30_000);
require('child_process').spawn(process.execPath, ['-e', 'setTimeout(() => {}, 30_000)'], { stdio: 'inherit' });`;
/** cmd.exe is slower to start, and its `cd` needs leave to change the drive. */
const [TIMEOUT, CD] = WINDOWS ? [8, 'cd /d'] : [2, 'cd'];

test('one broken or endless submission does not stop the others', () => {
  const folder = folderWith({
    ...submission('a-endless', ENDLESS),
    ...submission('b-crashes', "console.error('no such thing'); process.exitCode = 3;"),
    ...submission('c-lazy', '', { 'P.asm': assemblyFor(7) }),
    ...submission('d-wrong', writes(8)),
    ...submission('e-right', writes(7)),
    'f/And.tst': 'load And.hdl, eval;',
  });
  const { status, stdout, stderr } = n2t(
    folder,
    'test',
    '.',
    '--translator',
    `${CD} {} && ${TRANSLATE}`,
    '--timeout',
    String(TIMEOUT),
  );
  expect(stdout.split('\n')).toEqual([
    `FAIL a-endless/P.tst: the translator timed out after ${TIMEOUT} s`,
    'FAIL b-crashes/P.tst: the translator exited with code 3',
    'FAIL c-lazy/P.tst: the translator did not write P.asm',
    'FAIL d-wrong/P.tst: RAM[256]: expected 7, got 8',
    'PASS e-right/P.tst',
    "SKIP f/And.tst: it does not load the translator's output",
    '1 passed, 4 failed, 1 skipped',
    '',
  ]);
  expect([status, stderr]).toEqual([1, expect.stringContaining('no such thing')]);
});

test.each(['{}', '"{}"', '{}/../{name}', ...(WINDOWS ? [] : ["'{}'"])])(
  'a folder name stays text in cd %s, and in JUnit XML',
  (place) => {
    const [name, escaped] = WINDOWS
      ? [`-a b' & mkdir x & ^(1)`, '-a b&apos; &amp; mkdir x &amp; ^(1)']
      : [`-a b'; touch x; "$(touch x)" <&>`, '-a b&apos;; touch x; &quot;$(touch x)&quot; &lt;&amp;&gt;'];
    const folder = folderWith(submission(name, writes(7)));
    expect(
      n2t(folder, 'test', '.', '--translator', `${CD} ${place} && ${TRANSLATE}`, '--junit', 'r.xml').status,
    ).toBe(0);
    expect(existsSync(join(folder, 'x'))).toBe(false);
    expect(read(folder, 'r.xml')).toContain(`classname="${escaped}"`);
  },
);

test('shards cover every script once, and --json has the details', () => {
  const folder = folderWith({
    ...submission('a', ''),
    ...submission('b', '', { 'P.vm': 'push constant 8' }),
    ...submission('c', ''),
  });
  const [first, second] = ['1/2', '2/2'].map((shard) =>
    JSON.parse(n2t(folder, 'test', '.', '--json', '--shard', shard).stdout),
  );
  expect(first).toMatchObject({ passed: 2, failed: 0, scripts: [{ path: 'a/P.tst' }, { path: 'c/P.tst' }] });
  expect(second.scripts).toMatchObject([
    { path: 'b/P.tst', status: 'failed', mismatch: { column: 'RAM[256]', expected: '7', actual: '8' } },
  ]);
});

test('a translator that does nothing scores nothing', () => {
  const folder = folderWith(submission('a', '', { 'PVME.tst': 'load P.vm, vmstep;' }));
  expect(n2t(folder, 'test', '.', '--translator', 'cd {}').stdout.split('\n')).toEqual([
    'FAIL a/P.tst: the translator did not write P.asm',
    "SKIP a/PVME.tst: it does not load the translator's output",
    '0 passed, 1 failed, 1 skipped',
    '',
  ]);
});

test('stand-ins are on the line, in the total and in JUnit, and what is routine is said once', () => {
  const usingOs = { 'P.vm': 'push constant 7\ncall Math.abs 1', 'P.tst': 'load P.vm, vmstep;' };
  const folder = folderWith({
    ...submission('a', ''),
    ...submission('b', '', usingOs),
    ...submission('c', '', usingOs),
    'And.tst': 'load And.hdl;',
    'Or.tst': 'load Or.hdl;',
  });
  const { stdout, stderr } = n2t(folder, 'test', '.', '--skip-chips', '--junit', 'r.xml');
  expect(stdout.split('\n')).toEqual([
    "PASS a/P.tst (n2t's translator stood in for the missing P.asm)",
    'PASS b/P.tst (nothing was compared)',
    'PASS c/P.tst (nothing was compared)',
    'SKIP 2 scripts, each because it tests a chip, and chips were to be skipped',
    '3 passed, 0 failed, 2 skipped; 1 pass rested on a stand-in, which --own does not allow',
    '',
  ]);
  expect(stderr.match(/from the bundled OS/g)).toHaveLength(1);
  expect(read(folder, 'r.xml')).toContain('<property name="standIn.translation"');
  expect(n2t(folder, 'test', 'a', '--own').status).toBe(1);
});

test('it is a failure when no test ran', () => {
  expect(n2t(folderWith({ 'And.tst': 'load And.hdl;' }), 'test', '.', '--skip-chips')).toMatchObject({
    status: 1,
    stderr: 'error: no test ran\n',
  });
});
