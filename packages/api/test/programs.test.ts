// Each folder of test-programs/ runs on every engine and level, with its keys.txt, and must end with its
// expected.ram and its expected.txt.
import { existsSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { readDump, run } from 'n2t';
import { read, ROOT } from '#test/files';

const FOLDER = join(ROOT, 'test-programs');

describe.each(readdirSync(FOLDER))('%s', (name) => {
  const path = join(FOLDER, name);
  const optional = (file, readFile = read) =>
    existsSync(join(path, file)) ? readFile(join(path, file)) : undefined;

  test.each([{ engine: 'vm' }, { level: 0 }, { level: 1 }, { level: 1, engine: 'interpreter' }])(
    'with %j',
    (options) => {
      const result = run(path, { ...options, keys: optional('keys.txt'), cycles: 1e9 });
      const words = optional('expected.ram', readDump);
      expect(result).toHaveHalted();
      expect(result.text).toBe(optional('expected.txt') ?? '');
      if (words) expect(result).toMatchRam(words);
    },
  );
});
