// The layers above see the layers below only through here.
export * from '@n2t/source';
export { analyse } from '@n2t/frontend';
export {
  Computer,
  keyFor,
  NAMED_KEYS,
  Register,
  SCREEN_HEIGHT,
  SCREEN_WIDTH,
  screenHash,
  screenPixels,
} from '@n2t/emulator';
export type { JumpTarget } from '@n2t/emulator';
export {
  assemble,
  assembleFile,
  Bit,
  describeRomUse,
  printAssembly,
  disassemble,
  FIRST_VARIABLE,
  HEAP,
  isInstruction,
  KBD,
  parseAssembly,
  parseHackFile,
  printBits,
  printHackFile,
  RAM_SIZE,
  ROM_SIZE,
  SCREEN,
  STACK,
  toWord,
} from '@n2t/hack';
export type { Assembly, Rom } from '@n2t/hack';
export { NOMINAL_CLOCK_RATE, OS_CLASSES } from '@n2t/os';
export { ARGUMENT_IN_D, BOOTSTRAP, SHARED_CODE, TOP_LEVEL } from '@n2t/translator';
export type { CallSite, CodeMap, Level, Origin, Section } from '@n2t/translator';
export {
  BASE_OF,
  ENTRY_FUNCTION,
  FRAME_SIZE,
  isOsCode,
  Pointer,
  printCommand,
  printVm,
  R13,
  TEMP_BASE,
  VmInterpreter,
} from '@n2t/vm';
export type { Command, Operator, Routine, Site, VariableName, VmFile, VmProgram } from '@n2t/vm';
export type { TargetName } from '@n2t/x86';

export { buildProgram, buildRom, translateSources } from './build';
export { chooseSources, commandsIn, isSource, overruledVmFiles } from './choose-sources';
export { compileSources, linkSources } from './link-sources';
export { jumpTargetOf } from './official';
export { buildNative, describeLayouts } from './native';
export type { BuildOptions, OsSource } from './link-sources';
export * from './notation';
export { isWholeProgram } from './program';
export type { Engine, HackProgram, Program } from './program';
export { parseKeyScript } from './run/key-script';
export type { KeyAction } from './run/key-script';
export { Snapshot } from './run/machine';
export type { Machine } from './run/machine';
export { Session } from './run/session';
export type { Ending, SessionOptions, Summary } from './run/session';
export { hackTarget, targetFor } from './run/target';
export type { Target, TargetOptions } from './run/target';
