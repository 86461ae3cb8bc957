import { assembleFile, disassemble as disassembleRom, parseHackFile, printHackFile } from '@n2t/hack';
import { fail } from '@n2t/source';
import { filesIn, isFolder, readSourceOfKind, statOf } from '@n2t/toolchain/node';
import type { Flags } from '../flags';
import type { ExitCode } from '../outcome';
import { defaultOutput, STANDARD_OUTPUT, writeOutput } from '../output';
import { forEachPath } from '../paths';
import { take } from '../terminal';

export function assemble(paths: readonly string[], flags: Flags<'assemble'>): Promise<ExitCode> {
  const files = (paths.length > 0 ? paths : ['.']).flatMap((path) => {
    const inside = statOf(path)?.isDirectory() ? filesIn(path, '.asm') : [];
    return inside.length > 0 ? inside : path;
  });
  return forEachPath(files, flags, assembleOne);
}

function assembleOne(path: string, flags: Flags<'assemble'>): void {
  if (isFolder(path)) fail(path, 'this folder has no .asm files');
  const { words } = take(assembleFile(readSourceOfKind(path, ['.asm']), flags));
  writeOutput(flags.output ?? defaultOutput(path, '.hack'), printHackFile(words), [path]);
}

export function disassemble(path: string, flags: Flags<'disassemble'>): void {
  const rom = take(parseHackFile(readSourceOfKind(path, ['.hack'])));
  writeOutput(flags.output ?? STANDARD_OUTPUT, take(disassembleRom(rom, flags)), [path]);
}
