import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { folderWith } from './files';

export const WINDOWS = process.platform === 'win32';

export const testIf = (condition) => (condition ? test : test.skip);
/** Windows has no modes, sends no signals to a child, and makes links only for an administrator. */
export const testUnlessWindows = testIf(!WINDOWS);

export function ignoresCase() {
  return existsSync(join(folderWith({ a: '' }), 'A'));
}
