import { symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { SourceFile } from '@n2t/source';
import { folderWith } from '#test/files';
import { forSeeds } from '#test/random';
import { testUnlessWindows } from '#test/system';
import { diffFiles } from '../src';
import { align } from '../src/align';
import { diffFolders } from '../src/node';

const diff = (...sides) => diffFiles(...sides.map((rows) => new SourceFile('a', rows.join('\n')))).value;
const numbered = (length, prefix = 'line') => Array.from({ length }, (_, index) => `${prefix}${index}`);

test.each([
  ['a b c d', 'a c d', ["line 2: 'b' is missing"]],
  ['a b c', 'a x b c', ["line 2: 'x' is extra"]],
  ['a b c d e', 'a c d x', ["line 2: 'b' is missing", "line 5: expected 'e', got 'x' at line 4"]],
  [
    'a b c',
    'a',
    ["line 2: expected 'b', got the end of the file", "line 3: expected 'c', got the end of the file"],
  ],
  ['x 0 0 1 1 y', 'z 0 1 1 1 y', ["line 1: expected 'x', got 'z'", "line 3: expected '0', got '1'"]],
  ['a b c d', 'a c b d', ["line 2: expected 'b', got 'c'", "line 3: expected 'c', got 'b'"]],
  [
    'a pop push1 z',
    'a push2 z',
    ["line 2: 'pop' is missing", "line 3: expected 'push1', got 'push2' at line 2"],
  ],
  [
    '|t|out| |1|*| |2|5| |3|*| |4|7|',
    '|t|out| |1|0| |3|9| |4|8|',
    ["line 3: '|2|5|' is missing", 'line 5, out: expected 7, got 8 at line 4'],
  ],
])('%s against %s', (expected, actual, differences) =>
  expect(diff(expected.split(' '), actual.split(' '))).toEqual(differences),
);

test('the mismatches are as few as can be, and what is left of the two lists is the same', () =>
  forSeeds(300, (random) => {
    const [left, right] = random.times(2, () => random.times(random.below(12), () => random.below(3)));
    const mismatches = align({
      expectedLength: left.length,
      actualLength: right.length,
      matches: (expected, actual) => left[expected] === right[actual],
      likeness: () => random.below(3),
    });
    const rest = (list, side) => list.filter((_, index) => !mismatches.some((each) => each[side] === index));
    expect(rest(left, 'expected')).toEqual(rest(right, 'actual'));
    let distances = [0, ...right.map((_, index) => index + 1)];
    for (const item of left) {
      const next = [distances[0] + 1];
      right.forEach((other, at) =>
        next.push(Math.min(next[at] + 1, distances[at + 1] + 1, distances[at] + Number(item !== other))),
      );
      distances = next;
    }
    expect(mismatches).toHaveLength(distances.at(-1));
  }));

test('a long file is lined up again, though it has more changes than one search allows', () => {
  const expected = numbered(30_000);
  const actual = expected.map((line, index) => (index % 10 === 0 ? 'changed' : line)).toSpliced(15_005, 1);
  const differences = diff(expected, actual);
  expect(differences).toHaveLength(3001);
  expect(differences).toContain("line 15006: 'line15005' is missing");
});

test('files with nothing in common are compared line by line', () => {
  const differences = diff(numbered(2500), numbered(2500, 'other'));
  expect([differences.length, differences.at(-1)]).toEqual([
    2500,
    "line 2500: expected 'line2499', got 'other2499'",
  ]);
});

describe('two folders', () => {
  const compare = (files, prepare = () => {}) => {
    const root = folderWith(files);
    prepare(root);
    const result = diffFolders(join(root, 'want'), join(root, 'got'));
    const lines = result.files.flatMap(({ path, differences }) =>
      differences.map((line) => `${path}: ${line}`),
    );
    return [lines.map((line) => line.replace(join(root, '/'), '')), result.sources];
  };

  test('have their files compared by name, and their sources passed over', () => {
    expect(
      compare({
        'want/A/Main.jack': '',
        'want/A/Main.xml': 'a\nb',
        'got/A/Main.xml': 'a\nc',
        'want/Lost.xml': '',
        'got/Extra.xml': '',
      }),
    ).toEqual([
      [
        'Lost.xml: missing from got',
        'Extra.xml: missing from want',
        `${join('A', 'Main.xml')}: line 2: expected 'b', got 'c'`,
      ],
      [join('A', 'Main.jack')],
    ]);
  });

  test('differ if the sources are the same and no output was made', () => {
    expect(compare({ 'want/M.jack': '', 'want/M.vm': '', 'got/M.jack': '' })).toEqual([
      ['M.vm: missing from got'],
      [],
    ]);
  });

  test('have a .cmp compared with its .out, even beside a copy of it', () => {
    const table = '|out|\n|1|';
    expect(compare({ 'want/N.cmp': table, 'got/N.cmp': table, 'got/N.out': '|out|\n|0|' })[0]).toEqual([
      'N.out: line 2, out: expected 1, got 0',
    ]);
  });

  testUnlessWindows('may hold what is not text, and a link back to themselves', () => {
    const files = {
      'want/a.png': 'a\0\0',
      'got/a.png': 'a\0\0',
      'want/b.png': 'b\0\0',
      'got/b.png': 'c\0\0',
    };
    expect(compare(files, (root) => symlinkSync('.', join(root, 'got/again')))[0]).toEqual([
      'b.png: differs, and cannot be compared by line: this is not a text file: it holds a zero byte',
    ]);
  });
});
