// The layers above see the layers below only through here.
export * from '@n2t/source';
export { Computer, Register, SCREEN_HEIGHT, SCREEN_WIDTH, screenHash, screenPixels } from '@n2t/emulator';
export type { JumpTarget } from '@n2t/emulator';
export {
  assembleFile,
  disassemble,
  KBD,
  parseHackFile,
  printBits,
  printHackFile,
  RAM_SIZE,
  ROM_SIZE,
  SCREEN,
  STACK,
  toWord,
} from '@n2t/hack';
export type { Level } from '@n2t/translator';
export { BASE_OF, ENTRY_FUNCTION, Pointer, TEMP_BASE, VmInterpreter } from '@n2t/vm';
export type { VmProgram } from '@n2t/vm';

export { buildProgram, buildRom, linkSources, translateSources } from './build';
export type { BuildOptions, OsSource } from './build';
export * from './notation';
export type { Engine, HackProgram, Program } from './program';
export { parseKeyScript } from './run/key-script';
export type { KeyAction } from './run/key-script';
export { Session } from './run/session';
export type { Ending, SessionOptions } from './run/session';
