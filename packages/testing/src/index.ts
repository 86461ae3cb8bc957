export { diffFiles } from './diff';
export { compareDumps, describeDifferences, summariseDifferences } from './dump/compare';
export type { RamDifference } from './dump/compare';
export { dumpOf, parseDump, printDump } from './dump/dump';
export type { Dump, DumpWord } from './dump/dump';
export type { Mismatch } from './script/transcript';
