import { describeLayouts } from '@n2t/toolchain';
import { COMPILED_EXTENSIONS, readProgram } from '@n2t/toolchain/node';
import { nativeTargetFrom } from '../build-flags';
import type { Flags } from '../flags';
import { take } from '../terminal';

export function layout(path: string, flags: Flags<'layout'>): void {
  process.stdout.write(
    take(describeLayouts(readProgram(path, COMPILED_EXTENSIONS), nativeTargetFrom(flags), flags.layout)),
  );
}
