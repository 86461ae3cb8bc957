// The layers above see the layers below only through here.
export * from '@n2t/source';
export { analyse } from '@n2t/frontend';
export {
  Computer,
  keyFor,
  Register,
  SCREEN_HEIGHT,
  SCREEN_WIDTH,
  screenHash,
  screenPixels,
} from '@n2t/emulator';
export type { JumpTarget } from '@n2t/emulator';
export {
  assembleFile,
  describeRomUse,
  printAssembly,
  disassemble,
  HEAP,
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
export type { TargetName } from '@n2t/x86';

export { buildProgram, buildRom, translateSources } from './build';
export { compileSources, linkSources } from './link-sources';
export { buildNative, describeLayouts } from './native';
export type { BuildOptions, OsSource } from './link-sources';
export * from './notation';
export { isWholeProgram } from './program';
export type { Engine, HackProgram, Program } from './program';
export { parseKeyScript } from './run/key-script';
export type { KeyAction } from './run/key-script';
export { Session } from './run/session';
export type { Ending, SessionOptions } from './run/session';
