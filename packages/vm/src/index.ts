export * from './command';
export { VmInterpreter } from './interpreter';
export { isOsCode, OS_CLASSES } from './library';
export type { Library } from './library';
export { link, MAX_COMMANDS } from './link';
export type { LinkOptions } from './link';
export * from './mapping';
export { parseVm } from './parse';
export * from './program';
