import { n2t } from '#test/command';
import { folderWith } from '#test/files';

const program = (...body) =>
  folderWith({
    'Main.jack': ['class Main { function void main() { var Array a; var int i;', ...body, 'return; } }'].join(
      '\n',
    ),
  });

test('run --check exits with 1 at a bug that a plain run gets over', () => {
  const folder = program('let a = Array.new(3);', 'let i = a[3];');
  expect(n2t(folder, 'run', '.').status).toBe(0);
  expect(n2t(folder, 'run', '.', '--check')).toMatchObject({
    status: 1,
    stderr: expect.stringContaining(
      'Main.jack:3:9: error: this reads outside its block: index 3, in a block of 3 words',
    ),
  });
});

test('assembly cannot be checked', () => {
  expect(n2t(folderWith({ 'a.asm': '@1' }), 'run', 'a.asm', '--check')).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('this is Hack code'),
  });
});

test('a warning of the run is in the JSON too', () => {
  const { status, stdout } = n2t(program('let a[1000] = 1;'), 'run', '.', '--json');
  expect([status, JSON.parse(stdout)]).toMatchObject([
    0,
    { status: 'halted', warnings: [{ file: 'Main.jack', line: 2 }] },
  ]);
});

test('profile --heap lists what is left, the largest first', () => {
  const folder = program(
    'let a = Array.new(900); do a.dispose();',
    'while (i < 5) { let a = Array.new(100); let i = i + 1; }',
  );
  expect(n2t(folder, 'profile', '.', '--heap').stdout).toContain(
    [
      'the heap has room for 14,336 words, and holds 788 in 6 blocks, and held 1,188 at the most:',
      '   words  blocks  allocated at',
      '     500       5  Main.jack:3 in Main.main',
      '     288       1  <os>/Output.vm:3 in Output.init',
    ].join('\n'),
  );
  expect(JSON.parse(n2t(folder, 'profile', '.', '--heap', '--json').stdout).heap[0]).toEqual({
    function: 'Main.main',
    file: 'Main.jack',
    line: 3,
    words: 500,
    blocks: 5,
  });
});
