import { setImmediate as letEventsIn } from 'node:timers/promises';
import type { TracedSession } from '@n2t/debugger';
import type { Ending } from '@n2t/runner';
import { grouped } from '@n2t/source';
import { PipedKeys } from './piped-keys';
import { ProgressLine, show } from './terminal';

/** In milliseconds. */
const BETWEEN_BREAKS = 50;
const BEFORE_PROGRESS = 1000;
/** Input that is there from the start arrives within this, and is then typed on the same cycle in every run. */
const FIRST_INPUT = 200;

/** Runs a session to its end or to Ctrl-C, typing standard input and, if asked, printing its text as it comes. */
export class Driver {
  /** What has been printed does not end with a line end. */
  midLine = false;
  /** It was stopped because nothing reads its text any more. */
  isUnread = false;
  private readonly progress = new ProgressLine();
  private readonly keys = PipedKeys.open();
  private readonly start = Date.now();
  private lastBreak = this.start;
  private nextInput = 0;
  private warningsShown = 0;
  private interrupted = false;

  /** @param isTextAll the run has no other result, and so can stop when the reader of its text does. */
  constructor(
    private readonly session: TracedSession,
    private readonly echoes: boolean,
    private readonly isTextAll: boolean,
  ) {}

  async run(): Promise<Ending> {
    const { session, keys } = this;
    const interrupt = (): void => void (this.interrupted = true);
    process.once('SIGINT', interrupt);
    if (this.isTextAll) process.stdout.once('error', () => (this.interrupted = this.isUnread = true));
    session.typist.mayGetMore = keys !== undefined;
    if (keys) session.typist.awaitRead();
    try {
      while (!this.interrupted) {
        const ending = session.advance();
        this.warn();
        const waits = ending?.status === 'limit' && ending.reason === 'keyboard';
        if (ending && !(waits && session.typist.mayGetMore)) return ending;
        if (keys && session.typist.mayGetMore && session.typist.finished) await this.type(keys, waits);
        if (Date.now() - this.lastBreak >= BETWEEN_BREAKS) await this.takeBreak();
      }
      return { status: 'limit', reason: 'interrupt' };
    } finally {
      process.off('SIGINT', interrupt);
      keys?.close();
      this.progress.clear();
      this.print(true);
    }
  }

  /** A program that only looks at the keyboard is not kept waiting by a pipe that stays silent. */
  private async type(keys: PipedKeys, waits: boolean): Promise<void> {
    const { typist } = this.session;
    if (!waits && Date.now() < this.nextInput) return;
    if (waits) this.print(true);
    const deadline = Date.now() + (waits ? keys.patience : this.nextInput === 0 ? FIRST_INPUT : 0);
    do typist.play(await keys.read(Math.min(BETWEEN_BREAKS, Math.max(0, deadline - Date.now()))));
    while (typist.finished && !keys.ended && !this.interrupted && Date.now() < deadline);
    if (!typist.finished) return;
    typist.mayGetMore = !keys.ended && !waits;
    this.nextInput = Date.now() + BETWEEN_BREAKS;
  }

  private async takeBreak(): Promise<void> {
    const { cycles } = this.session.machine;
    this.lastBreak = Date.now();
    const elapsed = this.lastBreak - this.start;
    this.print(false);
    if (elapsed >= BEFORE_PROGRESS && !this.midLine) {
      const rate = (1000 * cycles) / elapsed;
      const speed = rate < 1e6 ? grouped(Math.round(rate)) : `${grouped(Math.round(rate / 1e6))} million`;
      this.progress.update(`${grouped(cycles)} ${this.session.unit}s, ${speed} a second; Ctrl-C stops`);
    }
    await letEventsIn();
  }

  /** As they come, since a program that has damaged its memory may never end. */
  private warn(): void {
    const warnings = this.session.warnings.slice(this.warningsShown);
    if (warnings.length === 0) return;
    this.warningsShown += warnings.length;
    this.print(false);
    this.progress.clear();
    if (this.midLine && process.stdout.isTTY) process.stderr.write('\n');
    show(warnings);
  }

  private print(all: boolean): void {
    const text = this.echoes ? this.session.echo.take(all) : '';
    if (text === '') return;
    this.progress.clear();
    process.stdout.write(text);
    this.midLine = !text.endsWith('\n');
  }
}
