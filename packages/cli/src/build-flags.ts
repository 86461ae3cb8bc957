import type { BuildOptions } from '@n2t/toolchain';
import { osInFolder } from '@n2t/toolchain/node';
import type { BuildFlags } from './flags';

const LEVELS = { 0: 0, 1: 1, 2: 2, s: 's' } as const;

export function buildOptionsFrom(flags: BuildFlags): BuildOptions {
  return {
    level: flags.O === undefined ? undefined : LEVELS[flags.O],
    // yargs gives `false` for --no-os.
    os: flags.os === undefined ? undefined : !!flags.os && osInFolder(flags.os),
    allowUndefined: flags['allow-undefined'],
    bootstrap: flags.bootstrap,
    strict: flags.strict,
    portable: flags.portable,
    standardMath: flags['standard-math'],
  };
}
