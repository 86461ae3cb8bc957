import { diffFiles } from '@n2t/testing';
import { readSource } from '@n2t/toolchain/node';
import { ExitCode } from '../outcome';
import { take } from '../terminal';

export function diff(expected: string, actual: string): ExitCode {
  const differences = take(diffFiles(readSource(expected), readSource(actual)));
  process.stdout.write(differences.map((line) => `${line}\n`).join(''));
  return differences.length > 0 ? ExitCode.Failure : ExitCode.Success;
}
