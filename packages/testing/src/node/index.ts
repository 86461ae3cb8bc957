export { diffFolders } from './diff-folders';
export { findScripts, shardOf } from './find-scripts';
export { classAbove } from './os-class';
export { type ScriptStart, scriptStartFor } from './starting-ram';
export { testAll } from './suite';
export type { SuiteOptions, TimedResult } from './suite';
export { DEFAULT_TIMEOUT, remarksOn, testFile } from './test-file';
export type { TestOptions, TestResult } from './test-file';
