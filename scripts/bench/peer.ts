import { execSync } from 'node:child_process';

/**
 * The milliseconds that another emulator takes, warm, for the first cycles of a `.hack` file.
 *
 * @param command has `{hack}` and `{cycles}` filled in, and prints millions of cycles a second.
 */
export function timeOfPeer(command: string, hack: string, cycles: number): number {
  const printed = execSync(command.replaceAll('{hack}', hack).replaceAll('{cycles}', String(cycles)), {
    encoding: 'utf8',
  });
  return cycles / 1000 / Number(printed.trim().split(/\s+/).at(-1));
}
