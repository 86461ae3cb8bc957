import { SourceFile } from '@n2t/source';
import { compareRam, formatDump, parseDump } from 'n2t';
import { damage, forSeeds } from '#test/random';
import { brief } from '#test/sources';
import { diffFiles, parseDump as parseDumpFile } from '../src';

const check = (text) => parseDumpFile(new SourceFile('a.ram', text));
const diff = (expected, actual) =>
  diffFiles(new SourceFile('a', expected), new SourceFile('b', actual)).value;

test('the dump format, which stored files depend on', () => {
  expect(parseDump('// comment\n0: 262\n256: * 0 -1 65535\nTHAT :0x10 // more\n')).toEqual({
    0: 262,
    4: 16,
    256: '*',
    257: 0,
    258: -1,
    259: -1,
  });
  expect(formatDump([5, -6, 7, 8], '0-1,3')).toBe('0: 5 -6\n3: 8\n');
});

test('all of RAM comes back as it was written', () => {
  forSeeds(2, (random) => {
    const ram = Int16Array.from({ length: 24577 }, () => random.word());
    expect(Object.values(parseDump(formatDump(ram)))).toEqual([...ram]);
  });
});

test('a table gives its last row, though a heading is cut', () => {
  const table =
    '| RAM[0] |RAM[3006|RAM[2]|     RAM[3]     |\n|      1 |      2 | 0000 |0000000000000000|\n|    257 |   **** | 00ff |1111111111111110|\n';
  expect(parseDump(table)).toEqual({ 0: 257, 2: 255, 3: -2, 3006: '*' });
});

test('every mistake is reported with its place', () => {
  expect(brief(check('5 1\nx: 1\n6: 70000\n24576: 1 2\n7: 1\n7: 2\n8:'))).toEqual([
    'a.ram:1:1: error: expected an address and a colon [a line looks like 256: 1 2 * 4]',
    "a.ram:2:1: error: 'x' is not an address: expected 0 to 24576, or a name such as SP or R5",
    "a.ram:3:4: error: '70000' is not a 16-bit value: expected -32768 to 65535",
    'a.ram:4:10: error: this value is past the last address, 24576',
    'a.ram:6:4: error: RAM[7] is given two values',
    'a.ram:7:2: error: expected a value after the colon',
  ]);
  expect(brief(check('| PC |\n| 1 |'))).toEqual([
    'a.ram:1:3: error: a table can stand for a dump only if every column is RAM[n]',
  ]);
});

test('only the words that are given are compared', () => {
  expect(compareRam('0: 1 * 3', [1, 9, 4, 9])).toEqual([{ address: 2, expected: 3, actual: 4 }]);
});

test.each([
  ['0: 1 2 3', '0: 1 5', ['RAM[1] (LCL): expected 2, got 5', 'RAM[2] (ARG): expected 3, got nothing']],
  ['|RAM[9]|\n|   4  |', '9: 4 4', []],
  [
    '| a | b |\n| 1 | * |\n| 2 | 2 |',
    '|a|b|\n|1|7|\n|2|3|\n|4|4|',
    ['line 3, b: expected 2, got 3', "line 4: expected the end of the file, got '|4|4|'"],
  ],
  ['<a> x </a>\n<b>\n\n', ' <a>x</a>\r\n<c>', ["line 2: expected '<b>', got '<c>'"]],
])('diff of %j and %j', (expected, actual, differences) =>
  expect(diff(expected, actual)).toEqual(differences),
);

test.each(['// a\n0: 262\n256: * 0 -3\n', '| RAM[0] |RAM[3006|\n|    257 |     -2 |\n'])(
  'damage to %j gives a dump or an error with a place',
  (text) => {
    forSeeds(700, (random) => {
      const damaged = damage(text, random);
      const outcome = check(damaged);
      expect(brief(outcome).some((line) => /^a\.ram:\d+:\d+: error/.test(line))).toBe(
        outcome.value === undefined,
      );
      expect(() => diff(text, damaged)).not.toThrow();
    });
  },
);
