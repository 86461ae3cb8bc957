import type { BuildOptions } from '@n2t/toolchain';
import { osInFolder } from '@n2t/toolchain/node';
import type { BuildFlags } from './flags';
import { note } from './terminal';

export function buildOptionsFrom(flags: BuildFlags): BuildOptions {
  if (flags.O === '2' || flags.O === 's') note(`this version has no -O${flags.O}, and uses -O1 in its place`);
  return {
    level: flags.O === '0' ? 0 : 1,
    // yargs gives `false` for --no-os.
    os: flags.os ? osInFolder(flags.os) : undefined,
    allowUndefined: flags['allow-undefined'],
    bootstrap: flags.bootstrap,
  };
}
