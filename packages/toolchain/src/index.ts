export { buildProgram, buildRom, translateSources } from './build';
export { chooseSources, commandsIn, isSource, overruledVmFiles } from './choose-sources';
export { compileSources, linkSources } from './link-sources';
export { buildNative, describeLayouts } from './native';
export type { BuildOptions, OsSource } from './link-sources';
export { isWholeProgram } from './program';
export type { Engine, HackProgram, Program } from './program';
