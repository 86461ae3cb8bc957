import type { SourceFile } from '@n2t/source';
import { buildNative } from '@n2t/toolchain';
import { extensionOf, writeAtomically } from '@n2t/toolchain/node';
import { linkNative } from '@n2t/toolchain/node/link-native';
import type { TargetName } from '@n2t/x86';
import { buildOptionsFrom } from '../build-flags';
import type { Flags } from '../flags';
import { misuse } from '../outcome';
import { checkIsNoInput, defaultOutput, STANDARD_OUTPUT, writeOutput } from '../output';
import { take } from '../terminal';

const FOR_HACK = ['os', 'bootstrap', 'portable', 'allow-undefined', 'standard-math', 'official'] as const;
const NO_EXECUTABLES = ['.hack', '.asm', '.vm', '.jack', '.java'];

export function buildForX86(
  path: string,
  sources: readonly SourceFile[],
  target: TargetName,
  flags: Flags<'build'>,
): void {
  for (const name of FOR_HACK) if (flags[name] !== undefined) misuse(`--${name} is only for --target hack`);
  if (flags.from === 'vm') misuse('--from vm is only for --target hack');
  const keepIr = flags.emit !== undefined;
  const output = flags.output ?? (keepIr ? STANDARD_OUTPUT : defaultOutput(path, ''));
  const form = extensionOf(output);
  if (NO_EXECUTABLES.includes(form))
    misuse(`-o: for ${target}, expected an executable or an .s file, not ${output}`);
  const inputs = sources.map((source) => source.path);
  checkIsNoInput(output, inputs);

  const { level, strict } = buildOptionsFrom(flags);
  const text = take(buildNative(sources, { target, layout: flags.layout, level, strict, keepIr }));
  if (keepIr || form === '.s' || output === STANDARD_OUTPUT) writeOutput(output, text, inputs);
  else writeAtomically(output, linkNative(text, target, output), { isExecutable: true });
}
