import { n2t } from '#test/command';
import { folderWith } from '#test/files';

const folder = folderWith({
  'want/A.hack': '0\n'.repeat(50),
  'got/A.hack': '1\n'.repeat(50),
  'want/B.hack': '0\n1\n0\n',
  'got/B.hack': '0\n0\n',
  'got/B.asm': '',
});
const linesOf = (...args) =>
  n2t(folder, 'diff', ...args)
    .stdout.trimEnd()
    .split('\n');

test('diff stops after a screenful, unless it is asked for all', () => {
  expect(linesOf('want/A.hack', 'got/A.hack').slice(19)).toEqual([
    "line 20: expected '0', got '1'",
    'and 30 more differences; --all shows every one',
  ]);
  expect(linesOf('want/A.hack', 'got/A.hack', '--all')).toHaveLength(50);
});

test('diff shows something of each file of two folders', () => {
  const { status, stdout, stderr } = n2t(folder, 'diff', 'want', 'got');
  expect([status, stdout.split('\n').slice(10), stderr]).toEqual([
    1,
    ["B.hack: line 2: '1' is missing", 'and 40 more differences; --all shows every one', ''],
    'note: passed over 1 source file (.asm) that only one folder has\nnote: differences in 2 of 2 files\n',
  ]);
  expect(n2t(folder, 'diff', 'want', 'want')).toEqual({
    status: 0,
    stdout: '',
    stderr: 'note: no differences in 2 files\n',
  });
});

test('diff takes no file with a folder', () => {
  expect(n2t(folder, 'diff', 'want/A.hack', 'got').stderr).toMatch(
    'got: error: this is a folder, and want/A.hack is a file',
  );
});
