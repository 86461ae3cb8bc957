import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { join } from 'node:path';
import { CLI, n2t } from '#test/command';
import { filesBelow, folderWith, read, ROOT } from '#test/files';
import { testIf } from '#test/system';

const mainWith = (body) => `class Main { function void main() { var Array a;\n${body}\nreturn; } }`;
const HELLO = join(ROOT, 'test-programs/Hello');

test('compile writes a file for each class, or nothing', () => {
  const folder = folderWith({
    'P/Main.jack': mainWith('do Other.f();'),
    'P/Other.JACK': 'class Other { function void f() { return; } }',
  });
  expect(n2t(folder, 'compile', 'P')).toEqual({ status: 0, stdout: '', stderr: '' });
  expect(n2t(folder, 'compile', 'P/Main.jack', '--xml', '-o', 'xml').status).toBe(0);
  expect(filesBelow(folder)).toEqual([
    'P/Main.jack',
    'P/Main.vm',
    'P/Other.JACK',
    'P/Other.vm',
    'xml/Main.xml',
    'xml/MainT.xml',
  ]);

  const broken = folderWith({ 'Main.jack': mainWith(''), 'Z.jack': 'class Z {', 'Z.vm': 'old' });
  expect([n2t(broken, 'compile', '.').status, filesBelow(broken), read(broken, 'Z.vm')]).toEqual([
    1,
    ['Main.jack', 'Z.jack', 'Z.vm'],
    'old',
  ]);
});

test('build takes source before VM code of the same name, and its assembly runs alone', () => {
  const folder = folderWith({
    'P/Main.jack': mainWith('do Output.printInt(Lib.f());'),
    'P/Main.vm': 'stale',
    'P/Lib.vm': 'function Lib.f 0\npush constant 42\nreturn',
  });
  expect(n2t(folder, 'build', 'P')).toMatchObject({
    status: 0,
    stderr: expect.stringMatching(/from the bundled OS\n.*words of ROM/),
  });
  expect(read(folder, 'P/P.hack')).toMatch(/^([01]{16}\n)+$/);
  n2t(folder, 'build', 'P', '-o', 'p.asm');
  expect(n2t(folder, 'run', 'p.asm').stdout).toBe('42');
});

test('piped input is typed, on the same cycles each time', () => {
  const [first, second] = [1, 2].map(() =>
    JSON.parse(spawnSync(process.execPath, [CLI, 'run', HELLO, '--json'], { input: 'Bo\r\n1\n5\n' }).stdout),
  );
  expect(first).toMatchObject({ status: 'halted', text: expect.stringContaining('Bo, the sum is 5') });
  expect(second).toEqual(first);
});

test('input that ends too soon is a wait for a key', () => {
  expect(n2t(ROOT, 'run', HELLO)).toMatchObject({
    stdout: 'Name? ',
    stderr: expect.stringContaining('waiting for a key'),
  });
});

// Wine cannot keep a child's input open.
testIf(!process.env.WINEPATH)('so is input that never comes', async () => {
  expect(await once(spawn(process.execPath, [CLI, 'run', HELLO]), 'exit')).toEqual([0, null]);
});

describe.each([['-O0'], ['-O1'], ['-O2'], ['-Os'], ['--engine=vm']])(
  'with %s, a fault has its Jack line',
  (flag) => {
    test.each([
      ['let a = 1 / a;', 'Sys.error(3): division by zero'],
      ['let a[30000] = 1;', 'cannot write RAM[30000]'],
      ['do Memory.poke(-1, 1);', 'cannot write RAM[-1]'],
    ])('%s', (body, message) => {
      const { status, stderr } = n2t(folderWith({ 'Main.jack': mainWith(body) }), 'run', '.', flag);
      expect([status, stderr]).toEqual([1, expect.stringMatching(/Main\.jack:2:\d+: error: /)]);
      expect(stderr).toContain(message);
    });

    test('endless recursion', () => {
      const { status, stderr } = n2t(
        folderWith({ 'Main.jack': mainWith('do Main.main();') }),
        'run',
        '.',
        flag,
      );
      expect([status, stderr]).toEqual([
        1,
        expect.stringMatching(/Main\.jack:[12]:\d+: error: stack overflow/),
      ]);
    });
  },
);

test('a program without Main.main is told so', () => {
  expect(
    n2t(folderWith({ 'Main.jack': 'class Main { function void mian() { return; } }' }), 'run', '.').stderr,
  ).toContain('is Main.mian meant to be it?');
});

test('a test folder of project 12 runs on the student’s class from the folder above', () => {
  const folder = folderWith({
    'KeyboardTest/Main.jack': mainWith('do Output.printInt(Keyboard.keyPressed());'),
    'Keyboard.jack':
      'class Keyboard { function void init() { return; } function char keyPressed() { return 5; } }',
  });
  expect(n2t(folder, 'run', 'KeyboardTest')).toMatchObject({
    stdout: '5',
    stderr: expect.stringContaining('note: using your Keyboard.jack'),
  });
});
