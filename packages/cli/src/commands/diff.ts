import { counted, fail, grouped, printable } from '@n2t/source';
import { diffFiles } from '@n2t/testing';
import { diffFolders } from '@n2t/testing/node';
import { extensionOf, isFolder, readSource } from '@n2t/toolchain/node';
import type { Flags } from '../flags';
import { ExitCode } from '../outcome';
import { note, take } from '../terminal';

const SCREENFUL = 20;

export function diff(expected: string, actual: string, { all }: Flags<'diff'>): ExitCode {
  const most = all ? Infinity : SCREENFUL;
  if (isFolder(expected) !== isFolder(actual)) {
    const [folder, file] = isFolder(expected) ? [expected, actual] : [actual, expected];
    fail(folder, `this is a folder, and ${file} is a file`, { help: 'name two files, or two folders' });
  }
  if (isFolder(expected)) return compareFolders(expected, actual, most);
  return print([take(diffFiles(readSource(expected), readSource(actual)))], most);
}

function compareFolders(expected: string, actual: string, most: number): ExitCode {
  const { files, sources } = diffFolders(expected, actual);
  if (files.length === 0) fail(expected, `neither this folder nor ${actual} has a file to compare`);
  const differing = files.filter(({ differences }) => differences.length > 0);
  const code = print(
    differing.map(({ path, differences }) => differences.map((line) => printable(`${path}: ${line}`))),
    most,
  );
  if (sources.length > 0) {
    const kinds = [...new Set(sources.map(extensionOf))].join(', ');
    note(`passed over ${counted(sources.length, 'source file')} (${kinds}) that only one folder has`);
  }
  const total = counted(files.length, 'file');
  note(
    differing.length > 0
      ? `differences in ${grouped(differing.length)} of ${total}`
      : `no differences in ${total}`,
  );
  return code;
}

/** Each file gets its share of the lines, so that one that is all wrong does not hide the others. */
function print(byFile: readonly (readonly string[])[], most: number): ExitCode {
  const share = Math.max(1, Math.floor(most / byFile.length));
  const lines = byFile.flatMap((differences) => differences.slice(0, share)).slice(0, most);
  const rest = byFile.reduce((sum, { length }) => sum + length, 0) - lines.length;
  if (rest > 0) lines.push(`and ${counted(rest, 'more difference')}; --all shows every one`);
  process.stdout.write(lines.map((line) => `${line}\n`).join(''));
  return lines.length > 0 ? ExitCode.Failure : ExitCode.Success;
}
