import type { BuildOptions } from '@n2t/toolchain';
import { osInFolder } from '@n2t/toolchain/node';
import type { BuildFlags } from './flags';
import { note } from './terminal';

export function buildOptionsFrom(flags: BuildFlags): BuildOptions {
  if (flags.O === '2' || flags.O === 's') note(`this version has no -O${flags.O}, and uses -O1 in its place`);
  return {
    level: flags.O === '0' ? 0 : 1,
    // yargs gives `false` for --no-os.
    os: flags.os === undefined ? undefined : !!flags.os && osInFolder(flags.os),
    allowUndefined: flags['allow-undefined'],
    bootstrap: flags.bootstrap,
    strict: flags.strict,
    standardMath: flags['standard-math'],
  };
}
