import { setImmediate as letEventsIn } from 'node:timers/promises';
import { type Ending, grouped, type Session } from '@n2t/toolchain';
import { ProgressLine } from './terminal';

/** In milliseconds. */
const BETWEEN_BREAKS = 50;
const BEFORE_PROGRESS = 1000;

/** Runs a session to its end, or to Ctrl-C. */
export async function drive(session: Session): Promise<Ending> {
  const progress = new ProgressLine();
  let interrupted = false;
  const interrupt = (): void => void (interrupted = true);
  process.once('SIGINT', interrupt);
  try {
    const start = Date.now();
    for (let lastBreak = start; !interrupted;) {
      const ending = session.advance();
      if (ending) return ending;
      if (Date.now() - lastBreak < BETWEEN_BREAKS) continue;
      lastBreak = Date.now();
      const { cycles } = session.machine;
      const elapsed = lastBreak - start;
      if (elapsed >= BEFORE_PROGRESS) {
        progress.update(
          `${grouped(cycles)} ${unitOf(session)}s, ${grouped(Math.round(cycles / elapsed / 1000))} million a second; Ctrl-C stops`,
        );
      }
      await letEventsIn();
    }
    return { status: 'limit', reason: 'interrupt' };
  } finally {
    process.off('SIGINT', interrupt);
    progress.clear();
  }
}

export function unitOf({ program }: Session): string {
  return program.kind === 'vm' ? 'VM step' : 'cycle';
}
