import type { SourceFile } from '@n2t/source';
import { classAbove } from '@n2t/testing/node';
import { PROGRAM_EXTENSIONS, readProgram } from '@n2t/toolchain/node';
import { note } from './terminal';

/** Five of project 12's tests are for the eye, and our drawing must not be taken for the student's. */
export function classesAbove(path: string, os: string | false | undefined): SourceFile[] {
  return os === undefined ? classAbove(path) : [];
}

export function readProgramToRun(path: string, os: string | false | undefined): SourceFile[] {
  const sources = readProgram(path, PROGRAM_EXTENSIONS);
  const above = classesAbove(path, os);
  if (above.length > 0) note(`using your ${above[0].path}, which this folder is there to test`);
  return [...sources, ...above];
}
