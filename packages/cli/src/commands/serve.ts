import { once } from 'node:events';
import { buildForDebugging } from '@n2t/debugger';
import { parseInteger, symbolsOf } from '@n2t/runner';
import { fail } from '@n2t/source';
import { HOST, PageServer } from '@n2t/web/node';
import { buildOptionsFrom } from '../build-flags';
import type { Flags } from '../flags';
import { misuse } from '../outcome';
import { readProgramToRun } from '../program-files';
import { ProjectWatcher } from '../project-watcher';
import { sessionOptionsFrom } from '../run-flags';
import { note, show } from '../terminal';

const FIRST_PORT = 8000;
const PORTS_TRIED = 20;
const HIGHEST_PORT = 65535;

export async function serve(path: string, flags: Flags<'serve'>): Promise<void> {
  const ports =
    flags.port === undefined
      ? [...Array.from({ length: PORTS_TRIED }, (_, index) => FIRST_PORT + index), 0]
      : [parsePort(flags.port)];
  const options = buildOptionsFrom(flags);
  // A program that does not build is served all the same: the page shows why, and saving a file mends it.
  const { value: program, diagnostics } = buildForDebugging(readProgramToRun(path, flags.os), options);
  show(diagnostics);
  const { set, jumpTarget } = sessionOptionsFrom(flags, program ? symbolsOf(program) : new Map());

  // The OS goes to the page as files, with the program's own.
  const { os, ...building } = options;
  const watcher = new ProjectWatcher(path, os && flags.os, { ...building, set, jumpTarget });
  const server = new PageServer(watcher.read());
  await listen(server, ports);
  watcher.watch((project) => {
    note('the files have changed; reloading');
    server.publish(project);
  });
  process.stdout.write(`http://${HOST}:${server.port}/\n`);
  note('open that in a browser; Ctrl-C stops');
  await Promise.race([once(process, 'SIGINT'), once(process, 'SIGTERM')]);
  watcher.close();
  server.close();
}

async function listen(server: PageServer, [port, ...others]: readonly number[]): Promise<void> {
  try {
    await server.listen(port);
  } catch (error) {
    const { code, message } = error as NodeJS.ErrnoException;
    if (others.length > 0) return listen(server, others);
    const reason = code === 'EADDRINUSE' ? 'it is in use' : code === 'EACCES' ? 'permission denied' : message;
    fail(undefined, `cannot listen on port ${port}: ${reason}`, {
      help: 'name another with --port, or leave it out',
    });
  }
}

function parsePort(text: string): number {
  const port = parseInteger(text) ?? -1;
  return port >= 0 && port <= HIGHEST_PORT
    ? port
    : misuse(`--port: expected 0 to ${HIGHEST_PORT}, not '${text}'`);
}
