import { spawnSync } from 'node:child_process';
import { delimiter, join } from 'node:path';
import { CLI, n2t } from '#test/command';
import { filesBelow, folderWith } from '#test/files';
import { testUnlessWindows } from '#test/system';

const MAIN = 'class Main { function void main() { return; } }';

describe('several paths', () => {
  const programs = {
    'all/A/A.vm': 'push constant 1',
    'all/B/B.vm': 'pop nothing 0',
    'all/C/C.vm': 'push constant 3',
  };

  test.each([[['all/A', 'all/B', 'all/C']], [['all/*']], [['a*/?']]])(
    '%j are each done, though one fails',
    (paths) => {
      const folder = folderWith(programs);
      expect(n2t(folder, 'translate', ...paths)).toMatchObject({
        status: 1,
        stderr: expect.stringContaining('1 of 3 failed: all/B'),
      });
      expect(filesBelow(folder).filter((name) => name.endsWith('.asm'))).toEqual([
        'all/A/A.asm',
        'all/C/C.asm',
      ]);
    },
  );

  test('cannot share one output', () => {
    expect(n2t(folderWith(programs), 'translate', 'all/A', 'all/C', '-o', 'x.asm').status).toBe(2);
  });

  test('build, compile and assemble take them, and files of one folder are compiled together', () => {
    const folder = folderWith({
      'P/Main.jack': MAIN,
      'Q/Main.jack': MAIN,
      'R/A.jack': 'class A { method void f() { return; } }',
      'R/B.jack': 'class B extends A { }',
      'S/x.asm': '@1',
      'S/y.asm': '@2',
    });
    const commands = [
      ['build', 'P', 'Q'],
      ['compile', 'P', 'R/A.jack', 'R/B.jack'],
      ['assemble', 'S'],
    ];
    expect(commands.map((words) => n2t(folder, ...words).status)).toEqual([0, 0, 0]);
    expect(filesBelow(folder)).toEqual(
      expect.arrayContaining(['P/P.hack', 'Q/Q.hack', 'P/Main.vm', 'R/B.vm', 'S/x.hack', 'S/y.hack']),
    );
  });
});

test('with no path, each command takes the current folder', () => {
  const folder = join(folderWith({ 'P/Main.jack': MAIN, 'P/T.tst': 'load, vmstep;' }), 'P');
  const commands = ['compile', 'translate', 'assemble', 'build', 'run', 'test'];
  expect(commands.map((command) => n2t(folder, command).status)).toEqual(commands.map(() => 0));
  expect(filesBelow(folder)).toEqual(['Main.jack', 'Main.vm', 'P.asm', 'P.hack', 'T.tst']);
});

test('a folder with no source runs its one Hack program', () => {
  const folder = folderWith({
    'mult/Times.asm': '@7\nD=A\n@2\nM=D',
    'mult/Times.hack': '',
    'two/a.asm': '',
    'two/b.asm': '',
  });
  expect(n2t(folder, 'run', 'mult', '--dump', '2').stdout).toBe('2: 7\n');
  expect(n2t(folder, 'run', 'two')).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('name one, such as two/a.asm'),
  });
});

test('what follows -- and a folder named help are paths', () => {
  const script = 'set RAM[0] 1, set ROM[0] 0, ticktock;';
  const folder = folderWith({ 'a/T.tst': script, '-b/T.tst': script, 'help/T.tst': script });
  const tested = (...words) =>
    JSON.parse(n2t(folder, 'test', '--json', ...words).stdout).scripts.map(({ path }) => path);
  expect(tested('a', '--', '-b')).toEqual(['a/T.tst', '-b/T.tst']);
  expect(tested('a', 'help')).toEqual(['a/T.tst', 'help/T.tst']);
});

test('help groups a command’s flags, and gives examples', () => {
  const { status, stdout } = n2t(folderWith(), 'help', 'run');
  expect([status, stdout]).toEqual([
    0,
    expect.stringMatching(/Running:[^]*--keys[^]*Building:[^]*--strict[^]*Examples:\s+n2t run /),
  ]);
});

testUnlessWindows('bash completes commands, flags and their values', () => {
  const folder = folderWith();
  const complete = (line) => {
    const script = `n2t() { "$NODE" "$CLI" "$@"; }; eval "$(n2t completion bash)"
      COMP_WORDS=(${line}); COMP_CWORD=$((\${#COMP_WORDS[@]} - 1)); _n2t; echo "\${COMPREPLY[@]}"`;
    const env = { NODE: process.execPath, CLI, PATH: ['/usr/bin', '/bin'].join(delimiter) };
    return spawnSync('bash', ['-c', script], { cwd: folder, env, encoding: 'utf8' }).stdout.trim();
  };
  expect(['n2t t', 'n2t run Pong --du', 'n2t run --engine ""', 'n2t run Po'].map(complete)).toEqual([
    'translate test',
    '--dump --dump-file',
    'jit interpreter vm',
    '',
  ]);
});
