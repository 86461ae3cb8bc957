export { diffFolders } from './diff-folders';
export { findTests, shardOf } from './find-tests';
export { classAbove } from './os-class';
export { type ScriptStart, scriptStartFor } from './starting-ram';
export { extensionsTestedWith, testAll } from './suite';
export type { SuiteOptions, TimedResult } from './suite';
export { DEFAULT_TIMEOUT, remarksOn, testFile } from './test-file';
export type { TestOptions, TestResult } from './test-file';
