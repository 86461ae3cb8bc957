import type { VmProgram } from '@n2t/vm';
import { translateByTheBook } from './book/translate';
import { generate } from './codegen/generate';
import { optimise } from './optimise';
import type { Level, Translation } from './translation';

export { ARGUMENT_IN_D, SPIN_CYCLES } from './translation';
export type { Level, Translation };

export function translate(program: VmProgram, level: Level): Translation {
  return level === 0 ? translateByTheBook(program) : generate(optimise(program), program);
}
