// How the program stood when its script failed, and whether more steps would have helped.
import type { Standing } from '@n2t/debugger';
import { type Diagnostic, grouped, placeOf } from '@n2t/source';

const MOST_STRETCH = 1024;

export interface Cause {
  /** For the script's line. */
  readonly summary: string;
  readonly diagnostic: Diagnostic;
}

/** How a script fared when each of its runs of steps was made longer. */
export interface Trial {
  readonly failure: string | undefined;
  /** At a mismatch. */
  readonly standing: Standing | undefined;
}

/** @param tryStretched gives nothing once the steps that it would take are too many. */
export function causeOf(
  standing: Standing,
  tryStretched: (stretch: number) => Trial | undefined,
): Cause | undefined {
  if (standing.kind === 'ended') return undefined;
  const { diagnostic } = standing;
  const outlook = standing.kind === 'running' ? withMoreSteps(tryStretched) : undefined;
  const summary = `the program ${describe(standing)}`;
  return outlook === undefined
    ? { summary, diagnostic }
    : { summary: `${summary}, and ${outlook}`, diagnostic: { ...diagnostic, help: outlook } };
}

function describe(standing: Standing): string {
  if (standing.kind === 'ended') return 'has ended';
  const { at, message } = standing.diagnostic;
  const where = typeof at === 'object' ? ` at ${placeOf(at)}` : '';
  switch (standing.kind) {
    case 'error':
      return `stopped${where} with ${message}`;
    case 'stuck':
      return `is stuck in a loop${where}`;
    case 'waiting':
      return `is waiting for the keyboard to change${where}`;
    case 'running':
      return `was still running${where}`;
  }
}

function withMoreSteps(tryStretched: (stretch: number) => Trial | undefined): string | undefined {
  let outlook: string | undefined;
  for (let stretch = 2; stretch <= MOST_STRETCH; stretch *= 2) {
    const trial = tryStretched(stretch);
    if (!trial) break;
    const { failure, standing } = trial;
    const more = `with ${stretch === 2 ? 'twice' : `${grouped(stretch)} times`} as many steps`;
    if (failure === undefined) return `the script would pass ${more}`;
    if (!standing) return `${more} the script fails in another way: ${failure}`;
    if (standing.kind !== 'running')
      return `more steps would not help: ${more} it ${describe(standing)}, and ${failure}`;
    outlook = `the script fails even ${more}`;
  }
  return outlook;
}
