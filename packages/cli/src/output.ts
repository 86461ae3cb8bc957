import { basename, dirname, extname, join, resolve } from 'node:path';
import { fail } from '@n2t/source';
import { isFolder, isSameFile, spelledAsOnDisk, writeAtomically } from '@n2t/toolchain/node';
import { misuse } from './outcome';

export const STANDARD_OUTPUT = '-';

/** `Dir/Dir.ext` for a folder, and `file.ext` beside a file. */
export function defaultOutput(input: string, extension: string): string {
  const name = basename(spelledAsOnDisk(resolve(input)));
  if (isFolder(input)) return join(input, (name || 'out') + extension);
  return join(dirname(input), basename(name, extname(name)) + extension);
}

/** What to call a program. */
export function nameOf(input: string): string {
  return basename(defaultOutput(input, ''));
}

export function checkJsonIsAlone(
  json: boolean | undefined,
  ...outputs: readonly (string | undefined)[]
): void {
  if (json && outputs.includes(STANDARD_OUTPUT))
    misuse('with --json, nothing else can go to standard output');
}

export function checkIsNoInput(output: string | undefined, inputs: readonly string[]): void {
  if (output !== undefined && inputs.some((input) => isSameFile(input, output)))
    fail(output, 'this is an input, and would be overwritten');
}

export function writeOutput(path: string, content: string | Uint8Array, inputs: readonly string[]): void {
  checkIsNoInput(path, inputs);
  if (path === STANDARD_OUTPUT) process.stdout.write(content);
  else writeAtomically(path, content);
}
