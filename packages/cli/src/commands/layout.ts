import { describeLayouts } from '@n2t/toolchain';
import { COMPILED_EXTENSIONS, readProgram } from '@n2t/toolchain/node';
import { take } from '../terminal';

export function layout(path: string): void {
  process.stdout.write(take(describeLayouts(readProgram(path, COMPILED_EXTENSIONS))));
}
