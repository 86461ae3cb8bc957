// Each folder of test-programs/ runs on every engine and level, with its keys.txt, and must end with its
// expected.ram, its expected.txt and any expected.fault.
import { existsSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { readDump, run } from 'n2t';
import { read, ROOT } from '#test/files';
import { WAYS } from '#test/ways';

const FOLDER = join(ROOT, 'test-programs');

function optional(name, file, readFile = read) {
  const path = join(FOLDER, name, file);
  return existsSync(path) ? readFile(path) : undefined;
}

/** -O2 and -Os take only whole programs, and move what is below the heap. */
function hasLevel(name, level) {
  const addresses = Object.keys(optional(name, 'expected.ram', readDump) ?? {});
  return level === undefined || level < 2 || addresses.every((address) => address >= 2048);
}

describe.each(readdirSync(FOLDER))('%s', (name) => {
  const ways = [...WAYS, { level: 1, portable: true }];

  test.each(ways.filter(({ level }) => hasLevel(name, level)))('with %j', (options) => {
    const result = run(join(FOLDER, name), { ...options, keys: optional(name, 'keys.txt'), cycles: 1e9 });
    const words = optional(name, 'expected.ram', readDump);
    const fault = /^(.*):(\d+): (.*)/.exec(optional(name, 'expected.fault') ?? '');
    if (fault) {
      const [, file, line, message] = fault;
      expect(result.diagnostics.at(-1)).toMatchObject({
        file: join(FOLDER, name, file),
        line: Number(line),
        message: expect.stringContaining(message),
      });
    } else {
      expect(result).toHaveHalted();
    }
    expect(result.text).toBe(optional(name, 'expected.txt') ?? '');
    if (words) expect(result).toMatchRam(words);
  });
});

test('words and cycles are as recorded; `npx jest programs -u` records them anew', () => {
  const table = readdirSync(FOLDER).flatMap((name) =>
    [0, 1, 2, 's']
      .filter((level) => hasLevel(name, level))
      .map((level) => {
        const { rom, cycles } = run(join(FOLDER, name), { level, keys: optional(name, 'keys.txt') });
        return `${name.padEnd(16)} -O${level} ${String(rom).padStart(6)} words ${String(cycles).padStart(9)} cycles`;
      }),
  );
  expect(table.join('\n')).toMatchSnapshot();
});
