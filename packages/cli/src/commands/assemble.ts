import { assembleFile, disassemble as disassembleRom, parseHackFile, printHackFile } from '@n2t/hack';
import { readSourceOfKind } from '@n2t/toolchain/node';
import type { Flags } from '../flags';
import { defaultOutput, STANDARD_OUTPUT, writeOutput } from '../output';
import { take } from '../terminal';

export function assemble(path: string, flags: Flags<'assemble'>): void {
  const { words } = take(assembleFile(readSourceOfKind(path, ['.asm']), flags));
  writeOutput(flags.output ?? defaultOutput(path, '.hack'), printHackFile(words), [path]);
}

export function disassemble(path: string, flags: Flags<'disassemble'>): void {
  const rom = take(parseHackFile(readSourceOfKind(path, ['.hack'])));
  writeOutput(flags.output ?? STANDARD_OUTPUT, take(disassembleRom(rom, flags)), [path]);
}
