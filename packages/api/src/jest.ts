import type {} from 'expect';
import { toHaveHalted, toMatchRam, toMatchRamFile } from './matchers';
import type { Dump } from './types';

/** The matchers as `expect(…)` offers them. */
export interface N2tMatchers<Result> {
  /** RAM, or the result of a run, has these words. Addresses left out are not compared. */
  toMatchRam(expected: Dump): Result;
  /** As `toMatchRam`, with a dump, `.cmp` or `.out` file. */
  toMatchRamFile(path: string): Result;
  /** The run ended in a halt, not at a limit or a fault. */
  toHaveHalted(): Result;
}

/* eslint-disable @typescript-eslint/no-namespace, @typescript-eslint/no-empty-object-type -- Jest's types are extended by merging */
declare global {
  namespace jest {
    interface Matchers<R> extends N2tMatchers<R> {}
  }
}

// For `import { expect } from '@jest/globals'`.
declare module 'expect' {
  interface Matchers<R> extends N2tMatchers<R> {}
}
/* eslint-enable */

/** For `expect.extend`, where `expect` is not a global. Importing this module is otherwise enough. */
export const matchers: {
  toMatchRam: typeof toMatchRam;
  toMatchRamFile: typeof toMatchRamFile;
  toHaveHalted: typeof toHaveHalted;
} = { toMatchRam, toMatchRamFile, toHaveHalted };

(globalThis as { expect?: { extend(matchers: object): void } }).expect?.extend(matchers);
