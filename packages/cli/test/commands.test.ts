import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync, truncateSync } from 'node:fs';
import { join } from 'node:path';
import { decode } from 'fast-png';
import { CLI, n2t } from '#test/command';
import { filesBelow, folderWith, read } from '#test/files';
import { lines } from '#test/sources';
import { testUnlessWindows } from '#test/system';

const SYS = lines('function Sys.init 0; push constant 7; pop static 0; label END; goto END\n');

describe('translate', () => {
  test.each([['Café v1.0'], ['Café v1.0/'], ['.', 'Café v1.0']])(
    'names the output of %j after the folder',
    (path, cwd = '') => {
      const folder = folderWith({
        'Café v1.0/Sys.VM': Buffer.from(`\uFEFF${SYS}`, 'utf16le'),
        'Café v1.0/._Sys.vm': '\0\x05\x16\x07',
      });
      expect(n2t(join(folder, cwd), 'translate', path)).toEqual({ status: 0, stdout: '', stderr: '' });
      expect(read(folder, 'Café v1.0/Café v1.0.asm')).toBe(
        n2t(folderWith({ 'Sys.vm': SYS }), 'translate', 'Sys.vm', '-o', '-').stdout,
      );
    },
  );

  test('levels and the bootstrap are chosen by flags, and the last one counts', () => {
    const folder = folderWith({ '07/Sys.vm': SYS });
    const output = (...flags) => n2t(folder, 'translate', ...flags, '07', '-o', '-').stdout;
    expect(output('-O1', '-O0')).toContain('// push constant 7');
    expect(output()).not.toContain('// push constant 7');
    expect(output('--no-bootstrap')).toMatch(/^\(Sys\.init\)/);
  });

  test('links OS classes from a folder', () => {
    const folder = folderWith({
      'P/Main.vm': lines('function Main.main 0; call Math.one 0; return'),
      'OS/Math.vm': lines('function Math.one 0; push constant 1; return'),
    });
    expect(n2t(folder, 'translate', 'P', '--os', 'OS')).toMatchObject({
      status: 0,
      stderr: 'note: using Math from OS\n',
    });
    expect(n2t(folder, 'translate', 'P', '--no-os').status).toBe(1);
    expect(n2t(folder, 'translate', 'P', '--no-os', '--allow-undefined', '--standard-math').status).toBe(0);
  });

  test('a failure leaves the old output, and nothing else', () => {
    const folder = folderWith({ 'a.vm': 'push temp 8\n', 'a.asm': 'old' });
    expect(n2t(folder, 'translate', 'a.vm')).toEqual({
      status: 1,
      stdout: '',
      stderr:
        'a.vm:1:11: error: an index of temp is a number from 0 to 7, not 8\n  1 | push temp 8\n    |           ^\n',
    });
    expect([filesBelow(folder), read(folder, 'a.asm')]).toEqual([['a.asm', 'a.vm'], 'old']);
  });

  test.each([
    [['b.vm'], 'b.vm: error: no such file or folder\n  help: did you mean a.vm?'],
    [['empty'], 'empty: error: this folder has no .vm files'],
    [['a.vm', '-o', './a.vm'], './a.vm: error: this is an input, and would be overwritten'],
    [['a.vm', '-o', 'empty'], 'empty: error: cannot write it: it is a folder'],
    [['huge.vm'], 'huge.vm: error: it is larger than the limit of 16 MB'],
  ])('refuses %j', (args, message) => {
    const folder = folderWith({ 'a.vm': 'add', 'empty/notes.txt': '', 'huge.vm': '' });
    truncateSync(join(folder, 'huge.vm'), 2 ** 26);
    expect(n2t(folder, 'translate', ...args)).toMatchObject({ status: 1, stderr: `${message}\n` });
  });
});

test('assemble writes beside its input, and disassemble prints', () => {
  const folder = folderWith({ 'v1.0/p.asm': '@2\nD=A' });
  expect(n2t(folder, 'assemble', 'v1.0/p.asm').status).toBe(0);
  expect(n2t(folder, 'disassemble', 'v1.0/p.hack').stdout).toBe('@2\nD=A\n');
});

describe('run', () => {
  const files = {
    'p.asm': lines('@R0; D=M; @R1; D=D+M; @sum; M=D; @SCREEN; M=1; (END); @END; 0;JMP'),
    'right.ram': '16: -1',
    'wrong.ram': '0: * 5',
  };
  const sets = ['--set', 'R0=2', '--set', '1=-3'];

  test('--json is one object', () => {
    const { stdout, stderr } = n2t(folderWith(files), 'run', ...sets, 'p.asm', '--json', '--dump', '0-1,sum');
    expect(JSON.parse(stdout)).toEqual({
      status: 'halted',
      cycles: 10,
      rom: 10,
      A: 8,
      D: -1,
      PC: 8,
      ram: { 0: 2, 1: -3, 16: -1 },
      text: '',
    });
    expect(stderr).toBe('');
  });

  test('a dump that it writes can be expected and compared', () => {
    const folder = folderWith(files);
    expect(n2t(folder, 'run', 'p.asm', ...sets, '--dump', '0,1,16').stdout).toBe('0: 2 -3\n16: -1\n');
    expect(
      n2t(folder, 'run', 'p.asm', ...sets, '--dump-file', 'all.ram', '--expect', 'right.ram'),
    ).toMatchObject({ status: 0, stdout: '' });
    expect(n2t(folder, 'diff', 'right.ram', 'all.ram')).toMatchObject({ status: 0, stdout: '' });
    expect(n2t(folder, 'diff', 'wrong.ram', 'all.ram')).toMatchObject({
      status: 1,
      stdout: 'RAM[1] (LCL): expected 5, got -3\n',
    });
    expect(n2t(folder, 'run', 'p.asm', '--expect', 'wrong.ram')).toMatchObject({
      status: 1,
      stderr: expect.stringContaining('RAM[1] (LCL): expected 5, got 0'),
    });
  });

  test('--screenshot writes the screen', () => {
    const folder = folderWith(files);
    n2t(folder, 'run', 'p.asm', '--screenshot', 's.png');
    const { width, height, data } = decode(readFileSync(join(folder, 's.png')));
    expect([width, height, data[0], data[1]]).toEqual([512, 256, 0, 255]);
  });

  test('a fault names its line and exits 1; a wait for a key says so and exits 0', () => {
    const folder = folderWith({ 'f.asm': 'A=-1\nD=M', 'k.asm': lines('(L); @KBD; D=M; @L; D;JEQ') });
    const fault = n2t(folder, 'run', 'f.asm', '--json');
    expect([fault.status, JSON.parse(fault.stdout).status, fault.stderr.split(' ')[0]]).toEqual([
      1,
      'fault',
      'f.asm:2:1:',
    ]);
    expect(n2t(folder, 'run', 'k.asm')).toMatchObject({
      status: 0,
      stderr: expect.stringContaining('waiting for a key'),
    });
  });

  testUnlessWindows('Ctrl-C still prints the dump', async () => {
    // The warning about the jump shows that the run is about to start.
    const cwd = folderWith({ 'p.asm': lines('@7; M=1; (L); @i; M=M+1; @L; A=A;JMP') });
    const child = spawn(process.execPath, [CLI, 'run', 'p.asm', '--dump', '7'], { cwd });
    await once(child.stderr, 'data');
    setTimeout(() => child.kill('SIGINT'), 1000);
    const [[dump], [code]] = await Promise.all([once(child.stdout, 'data'), once(child, 'exit')]);
    expect([String(dump), code]).toEqual(['7: 1\n', 130]);
  });
});

test.each([
  [[]],
  [['tranlsate', 'a.vm']],
  [['disassemble']],
  [['translate', 'a.vm', '-O7']],
  [['translate', 'a.vm', '-o']],
  [['translate', 'a.vm', '--fast']],
  [['run', 'a.vm', '--cycles', 'many']],
  [['run', 'a.vm', '--no-cycles']],
  [['run', 'a.vm', '--set', '0']],
  [['run', 'a.vm', '--dump', '9-1']],
  [['run', 'a.vm', '--keys', '{nope}']],
  [['test', '.', '--shard', '3/2']],
])('%j is wrong usage', (args) => {
  expect(n2t(folderWith({ 'a.vm': 'add' }), ...args)).toMatchObject({
    status: 2,
    stdout: '',
    stderr: expect.stringMatching(/^error: [^\n]*\n {2}help/),
  });
});
