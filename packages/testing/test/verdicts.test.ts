import { utimesSync } from 'node:fs';
import { join } from 'node:path';
import { run, runScript } from 'n2t';
import { folderWith } from '#test/files';
import { lines } from '#test/sources';

const verdictOf = (files, script, options) => runScript(join(folderWith(files), script), options);
const checking = (load, step) =>
  `${load}, output-file T.out, compare-to T.cmp, output-list RAM[8000]%D0.2.0; set RAM[0] 256, ${step} output;`;
const SEVEN = '|RA|\n| 7|\n';
const STORE = (value) => `push constant 8000; pop pointer 1; push constant ${value}; pop that 0`;
const main = (body) => `class Main { function void main() { var Array a; ${body} return; } }`;
const ON_VM = { 'T.tst': checking('load', 'repeat 200000 {vmstep;}'), 'T.cmp': SEVEN };
const onCpu = (name) => ({ 'T.tst': checking(`load ${name}`, 'repeat 60 {ticktock;}'), 'T.cmp': SEVEN });
const ASSEMBLY = lines('@7; D=A; @8000; M=D');

describe('a missing program', () => {
  test.each([
    ['T.asm', { 'T.vm': lines(STORE(7)) }, 'translation'],
    ['T.hack', { 'T.asm': ASSEMBLY }, 'assembly'],
  ])('%s is made by a stand-in, except with own', (name, sources, kind) => {
    const files = { ...onCpu(name), ...sources };
    expect(verdictOf(files, 'T.tst')).toMatchObject({
      status: 'passed',
      standIns: [{ kind, file: expect.stringContaining(name) }],
    });
    expect(verdictOf(files, 'T.tst', { own: true })).toMatchObject({ status: 'failed', standIns: [] });
  });
});

describe('a .vm file beside its source', () => {
  const source = { 'Main.jack': main('do Memory.poke(8000, 7);') };
  const compiled = (value) => ({
    'Main.vm': lines(
      `function Main.main 1 // mine; push   constant 8000; push constant ${value}; call Memory.poke 2; pop temp 0; push constant 0; return`,
    ),
  });
  const wrong = { ...ON_VM, ...source, ...compiled(99) };

  test.each([
    [{}, 'passed', ['compilation']],
    [{ from: 'vm' }, 'failed', []],
    [{ own: true }, 'failed', []],
    [{ own: true, from: 'source' }, 'passed', []],
  ])('with %j the script has %s', (options, status, kinds) => {
    const result = verdictOf(wrong, 'T.tst', options);
    expect([result.status, result.standIns.map(({ kind }) => kind)]).toEqual([status, kinds]);
  });

  test('is no stand-in if only spacing and comments differ', () => {
    expect(verdictOf({ ...wrong, ...compiled(7) }, 'T.tst').standIns).toEqual([]);
  });

  test('is chosen in the same way for a run', () => {
    const files = { ...source, ...compiled(99) };
    const { ram, diagnostics } = run(files, { engine: 'vm' });
    expect([ram[8000], diagnostics[0].message]).toEqual([7, expect.stringContaining('--from vm')]);
    expect(run({ ...files, 'Main.jack': 'broken' }, { engine: 'vm', from: 'vm' }).ram[8000]).toBe(99);
  });
});

describe('the OS class under test', () => {
  const math = (body) =>
    `class Math { function void init() { ${body && 'return;'} } function int abs(int x) { /* return */ ${body} } }`;
  const [RIGHT, WRONG, STUB] = ['return -x;', 'return x;', ''].map(math);
  const testIn = (folder) =>
    Object.fromEntries(
      Object.entries({
        ...ON_VM,
        'Main.jack': main('let a = 8000; let a[0] = Math.abs(-7);'),
        'Sys.jack': 'class Sys { function void init() { do Main.main(); while (true) {} return; } }',
      }).map(([name, text]) => [`${folder}/${name}`, text]),
    );
  const judge = (files, options) => verdictOf({ ...testIn('MathTest'), ...files }, 'MathTest/T.tst', options);

  test.each([
    [{ 'Math.jack': RIGHT }, 'passed'],
    [{ 'Math.jack': WRONG }, 'failed'],
    [{ 'Math.jack': WRONG, 'MathTest/Math.jack': RIGHT }, 'passed'],
    [{ 'Math.jack': WRONG, 'MathTest/Math.jack': STUB }, 'failed'],
    [{ 'Math.jack': STUB }, 'skipped'],
    [{ 'MathTest/Math.jack': STUB }, 'skipped'],
  ])('is the nearest that is written (%#)', (files, status) => {
    expect(judge(files)).toMatchObject({ status, standIns: [] });
  });

  test('is found from a folder further down', () => {
    const files = { ...testIn('MathTest/MathDiag'), 'Math.jack': WRONG };
    expect(verdictOf(files, 'MathTest/MathDiag/T.tst').mismatch.actual).toBe('-7');
  });

  test('is a stand-in when it is ours, except with own', () => {
    expect(judge({})).toMatchObject({ status: 'passed', standIns: [{ kind: 'os-class', class: 'Math' }] });
    expect(judge({}, { own: true }).message).toBe('there is no Math.jack of your own to test');
  });

  test('may be a copy that was left behind', () => {
    expect(judge({ 'Math.jack': WRONG, 'MathTest/Math.jack': RIGHT }).caveats).toEqual([
      expect.stringContaining('which differs from'),
    ]);
  });
});

describe('caveats', () => {
  test.each([
    [0.01, []],
    [60, ['T.asm is older than T.vm']],
  ])('assembly that is %d s older than its VM code', (seconds, caveats) => {
    const folder = folderWith({ ...onCpu('T.asm'), 'T.asm': ASSEMBLY, 'T.vm': lines(STORE(7)) });
    utimesSync(join(folder, 'T.asm'), 1000, 1000);
    utimesSync(join(folder, 'T.vm'), 1000 + seconds, 1000 + seconds);
    expect(runScript(join(folder, 'T.tst')).caveats).toEqual(caveats);
  });

  test('machine code that is not its assembly’s', () => {
    const files = { ...onCpu('T.hack'), 'T.asm': ASSEMBLY, 'T.hack': '0'.repeat(16) };
    expect(verdictOf(files, 'T.tst').caveats).toEqual(['T.hack is not what T.asm assembles to']);
  });

  test('a script that compares no values', () => {
    const files = {
      'T.tst': 'load T.asm, compare-to T.cmp, output-list A;',
      'T.cmp': '| A |',
      'T.asm': ASSEMBLY,
    };
    expect(verdictOf(files, 'T.tst')).toMatchObject({ status: 'passed', caveats: ['nothing was compared'] });
  });
});
