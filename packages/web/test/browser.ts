import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { chromium } from 'playwright-core';
import { CLI } from '#test/command';

const QUIET = [
  '--disable-gpu',
  '--disable-quic',
  '--disable-background-networking',
  '--disable-component-update',
  '--disable-sync',
];

const executablePath = ['chromium', 'chromium-browser']
  .flatMap((name) => (process.env.PATH ?? '').split(delimiter).map((folder) => join(folder, name)))
  .find((path) => existsSync(path));

/** Without Chromium the tests are skipped, unless N2T_BROWSER says that it has to be there. */
export function describeInBrowser(name, body) {
  if (executablePath || process.env.N2T_BROWSER) return describe(name, body);
  process.stderr.write(`skipped: "${name}" needs chromium on PATH\n`);
  return describe.skip(name, body);
}

export function launch() {
  if (!executablePath) throw new Error('N2T_BROWSER is set, and there is no chromium on PATH');
  return chromium.launch({ executablePath, args: QUIET });
}

const servers = [];

/** Starts `n2t serve`, and gives its address. */
export async function serve(cwd, ...args) {
  const child = spawn(process.execPath, [CLI, 'serve', ...args, '--port', '0'], {
    cwd,
    stdio: ['ignore', 'pipe', 'ignore'],
  });
  servers.push(child);
  const [output] = await Promise.race([once(child.stdout, 'data'), once(child, 'exit')]);
  return new URL(String(output).trim());
}

/** Gives their exit codes. */
export function stopServers() {
  return Promise.all(
    servers
      .splice(0)
      .map(async (child) => child.exitCode ?? (child.kill('SIGINT'), await once(child, 'exit'))[0]),
  );
}
