// Each folder of test-programs/ runs on every engine and level, and must end with its expected.ram.
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { run, translate } from 'n2t';
import { ROOT } from '#test/files';

const FOLDER = join(ROOT, 'test-programs');
const NAMES = readdirSync(FOLDER);

describe.each(NAMES)('%s', (name) => {
  const path = join(FOLDER, name);

  test.each([{ engine: 'vm' }, { level: 0 }, { level: 1 }, { level: 1, engine: 'interpreter' }])(
    'with %j',
    (options) => {
      const result = run(path, { ...options, cycles: 1e9 });
      expect(result).toHaveHalted();
      expect(result).toMatchRamFile(join(path, 'expected.ram'));
    },
  );

  test('as assembly on its own', () => {
    expect(run({ 'a.asm': translate(path).assembly }, { set: { SP: 256 } })).toMatchRamFile(
      join(path, 'expected.ram'),
    );
  });
});
