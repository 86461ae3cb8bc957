import { spawn, spawnSync } from 'node:child_process';
import { WINDOWS } from './shell-words';

export interface CommandEnd {
  /** How it went wrong, if it did. */
  readonly failure?: string;
  /** The end of what it printed. */
  readonly output: string;
}

const KEPT_OUTPUT = 2000;
const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;

/** Runs a shell command. When it ends or runs out of time, or we are interrupted, whatever it started is ended too. */
export function runCommand(
  command: string,
  environment: Readonly<Record<string, string>>,
  timeout: number,
): Promise<CommandEnd> {
  return new Promise((resolve) => {
    const child = spawn(command, {
      shell: true,
      detached: !WINDOWS,
      stdio: ['ignore', 'pipe', 'pipe'],
      env: { ...process.env, ...environment },
    });
    let output = '';
    let failure: string | undefined;
    for (const stream of [child.stdout, child.stderr]) {
      stream.setEncoding('utf8').on('data', (text: string) => (output = (output + text).slice(-KEPT_OUTPUT)));
    }

    const endAll = (): void => {
      if (child.pid === undefined) return;
      if (WINDOWS) {
        // Windows finds a tree only from a living root, and soon gives a dead one's number to another process.
        if (child.exitCode !== null || child.signalCode !== null) return;
        spawnSync('taskkill', ['/pid', String(child.pid), '/t', '/f'], { stdio: 'ignore' });
        return void child.kill();
      }
      try {
        process.kill(-child.pid, 'SIGKILL');
      } catch {
        // Nothing of it was left.
      }
    };
    // Its own process group does not get the terminal's Ctrl-C.
    const passOn = (signal: NodeJS.Signals): void => {
      endAll();
      finish();
      process.kill(process.pid, signal);
    };
    const finish = (): void => {
      clearTimeout(timer);
      for (const signal of SIGNALS) process.off(signal, passOn);
      child.stdout.destroy();
      child.stderr.destroy();
      resolve({ failure, output });
    };
    let timer = setTimeout(
      () => {
        failure = `timed out after ${timeout} s`;
        endAll();
      },
      Math.min(timeout * 1000, 2 ** 31 - 1),
    );

    for (const signal of SIGNALS) process.on(signal, passOn);
    child.on('error', (error) => {
      failure = `could not be started: ${error.message}`;
      finish();
    });
    child.on('exit', (code, killedBy) => {
      if (code !== 0) failure ??= code === null ? `was ended by ${killedBy}` : `exited with code ${code}`;
      endAll();
      // A process that left the group may hold the pipes open for ever.
      clearTimeout(timer);
      timer = setTimeout(finish, 500);
    });
    child.on('close', finish);
  });
}
