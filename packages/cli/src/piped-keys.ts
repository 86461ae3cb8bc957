import { constants, fstatSync } from 'node:fs';
import { isatty } from 'node:tty';
import { keyFor } from '@n2t/emulator';
import type { KeyAction } from '@n2t/runner';
import { note } from './terminal';

/** A parent process often leaves open a socket, or on Windows a pipe, that it never writes to. */
const PATIENCE = 2000;
const PIPE_MODE = 0o010000;

/** Standard input as keys. It is not touched until keys are asked for, so a shell loop keeps its own input. */
export class PipedKeys {
  ended = false;
  private chunks: AsyncIterator<string> | undefined;
  private pending: Promise<IteratorResult<string>> | undefined;
  private lastWasReturn = false;
  private warned = false;

  private constructor(readonly patience: number) {}

  static open(): PipedKeys | undefined {
    try {
      const stats = fstatSync(0);
      // On Windows, `isFIFO` is false even for a pipe.
      const isPipe = (stats.mode & constants.S_IFMT) === PIPE_MODE;
      if (isatty(0) || !(isPipe || stats.isFile() || stats.isSocket())) return undefined;
      const mayBeIdle = stats.isSocket() || (isPipe && process.platform === 'win32');
      return new PipedKeys(mayBeIdle ? PATIENCE : Infinity);
    } catch {
      return undefined;
    }
  }

  /** The next keys, or none if they do not come within `milliseconds`. */
  async read(milliseconds: number): Promise<KeyAction[]> {
    this.chunks ??= process.stdin.setEncoding('utf8')[Symbol.asyncIterator]() as AsyncIterator<string>;
    this.pending ??= this.chunks.next().catch(() => ({ done: true, value: undefined }));
    let timer: NodeJS.Timeout | undefined;
    const timeout = new Promise<undefined>(
      (resolve) => (timer = setTimeout(() => resolve(undefined), milliseconds)),
    );
    const result = await Promise.race([this.pending, timeout]);
    clearTimeout(timer);
    if (!result) return [];
    this.pending = undefined;
    this.ended = result.done === true;
    return result.done ? [] : [...result.value].flatMap((character) => this.keysFor(character));
  }

  close(): void {
    if (this.chunks) process.stdin.destroy();
  }

  private keysFor(character: string): KeyAction[] {
    const endsLineAgain = character === '\n' && this.lastWasReturn;
    this.lastWasReturn = character === '\r';
    if (endsLineAgain || character === '\uFEFF') return [];
    const key = keyFor(this.lastWasReturn ? '\n' : character.replace(/[\t\xA0]/, ' '));
    if (key !== undefined) return [{ kind: 'type', key }];
    if (!this.warned)
      note(`the Hack keyboard has no key for ${JSON.stringify(character)}; such input is left out`);
    this.warned = true;
    return [];
  }
}
