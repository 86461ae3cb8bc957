export { diffFiles } from './diff';
export { compareDumps, describeDifferences, summariseDifferences } from './dump/compare';
export type { RamDifference } from './dump/compare';
export { dumpOf, printDump } from './dump/dump';
export { parseDump } from './dump/parse';
export type { Dump, DumpWord } from './dump/dump';
export type { Mismatch } from './script/transcript';
