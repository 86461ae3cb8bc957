import type { BuildOptions } from '@n2t/toolchain';
import { osInFolder } from '@n2t/toolchain/node';
import type { TargetName } from '@n2t/x86';
import type { BuildFlags, Flags } from './flags';
import { misuse } from './outcome';

const LEVELS = { 0: 0, 1: 1, 2: 2, s: 's' } as const;

export function buildOptionsFrom(flags: BuildFlags): BuildOptions {
  return {
    level: flags.O === undefined ? undefined : LEVELS[flags.O],
    // yargs gives `false` for --no-os.
    os: flags.os === undefined ? undefined : !!flags.os && osInFolder(flags.os),
    allowUndefined: flags['allow-undefined'],
    bootstrap: flags.bootstrap,
    from: flags.from,
    official: flags.official,
    strict: flags.strict,
    portable: flags.portable,
    standardMath: flags['standard-math'],
  };
}

/** There is none for Hack. */
export function nativeTargetFrom({ target = 'hack', layout }: Flags<'layout'>): TargetName | undefined {
  if (target !== 'hack') return target;
  return layout === 'hashed' ? misuse('--layout hashed needs --target x86-64 or i386') : undefined;
}
