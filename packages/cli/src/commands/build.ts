import { buildRom, describeRomUse, printAssembly, printHackFile } from '@n2t/toolchain';
import { extensionOf, readProgram, SOURCE_EXTENSIONS } from '@n2t/toolchain/node';
import { buildOptionsFrom, nativeTargetFrom } from '../build-flags';
import type { Flags } from '../flags';
import { misuse } from '../outcome';
import { defaultOutput, writeOutput } from '../output';
import { note, take } from '../terminal';
import { buildForX86 } from './build-native';
import { emitIr } from './translate';

export function build(path: string, flags: Flags<'build'>): void {
  const isAssembly = extensionOf(flags.output ?? '') === '.s';
  const target = nativeTargetFrom({ ...flags, target: flags.target ?? (isAssembly ? 'x86-64' : 'hack') });
  const sources = readProgram(path, SOURCE_EXTENSIONS);
  if (target) return buildForX86(path, sources, target, flags);
  const options = { ...buildOptionsFrom(flags), wholeByDefault: true };
  if (flags.emit) return emitIr(sources, options, flags.output);
  const output = flags.output ?? defaultOutput(path, '.hack');
  const form = extensionOf(output) || '.hack';
  if (form !== '.hack' && form !== '.asm') misuse(`-o: expected a .hack or an .asm file, not ${output}`);
  const { rom, assembly = [] } = take(buildRom(sources, options));
  writeOutput(
    output,
    form === '.asm' ? printAssembly(assembly) : printHackFile(rom.words),
    sources.map((source) => source.path),
  );
  note(describeRomUse(rom.words.length));
}
