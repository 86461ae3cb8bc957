import { existsSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { InputError } from '@n2t/source';
import { foldName, namesIn, statOf } from '@n2t/toolchain/node';
import { ExitCode, misuse } from './outcome';
import { note, show } from './terminal';

/** cmd.exe and PowerShell leave `*` and `?` to the program. A pattern that matches nothing stays as it is. */
export function expandPattern(pattern: string): string[] {
  const matches = matchesOf(pattern);
  return matches.length > 0 ? matches : [pattern];
}

function matchesOf(pattern: string): string[] {
  if (existsSync(pattern)) return [pattern];
  if (!/[*?]/.test(pattern) || dirname(pattern) === pattern) return [];
  const escaped = foldName(basename(pattern)).replace(/[^\w*?]/g, '\\$&');
  const wanted = new RegExp(`^${escaped.replaceAll('?', '.').replace(/\*+/g, '.*')}$`);
  return matchesOf(dirname(pattern))
    .filter((folder) => statOf(folder)?.isDirectory())
    .flatMap((folder) =>
      namesIn(folder)
        .filter((name) => wanted.test(foldName(name)))
        .map((name) => join(folder, name)),
    );
}

/** Does the current folder if there are no paths. One that fails does not keep the others from their turn. */
export async function forEachPath<Flags extends { readonly output?: string }>(
  paths: readonly string[],
  flags: Flags,
  work: (path: string, flags: Flags) => void | Promise<void>,
): Promise<ExitCode> {
  if (paths.length <= 1) {
    await work(paths.at(0) ?? '.', flags);
    return ExitCode.Success;
  }
  if (flags.output !== undefined) misuse(`-o names the output of one path, and here are ${paths.length}`);
  const failed: string[] = [];
  for (const path of paths) {
    try {
      await work(path, flags);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      show(error.diagnostics.map((diagnostic) => ({ ...diagnostic, at: diagnostic.at ?? path })));
      failed.push(path);
    }
  }
  if (failed.length > 0) note(`${failed.length} of ${paths.length} failed: ${failed.join(', ')}`);
  return failed.length > 0 ? ExitCode.Failure : ExitCode.Success;
}
