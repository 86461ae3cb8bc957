// Tells a failing trial by the values of pins.
import { toWord } from '@n2t/hack';
import type { Bench, Mismatch, Step, Wording } from './bench';

const MOST_STEPS_SHOWN = 16;
const MOMENTS = { before: 'before the clock', during: 'between tick and tock', after: 'after the clock' };

export function describePins({ inputs, probesAfter }: Bench, mismatch: Mismatch): Wording {
  const { trial, moment } = mismatch;
  const valuesIn = (step: Step): string =>
    inputs
      .flatMap(({ name }, at) => (name === 'key' && step[at] === 0 ? [] : `${name}=${toWord(step[at])}`))
      .join(', ');
  const when = probesAfter ? ` ${MOMENTS[moment]}` : '';
  const last = `with ${valuesIn(trial[trial.length - 1])}, ${describeDifference(mismatch)}${when}`;
  return {
    message: trial.length > 1 ? `in cycle ${trial.length}, ${last}` : last,
    notes: [...listSteps(trial.map(valuesIn)), ...describeBits(mismatch)],
  };
}

export function describeDifference({ probe, actual, expected }: Mismatch): string {
  return `${probe.name} is ${toWord(actual)} and should be ${toWord(expected)}`;
}

/** One step needs no list. */
export function listSteps(steps: readonly string[]): string[] {
  const lines = steps.length > 1 ? steps.map((step, index) => `cycle ${index + 1}: ${step}`) : [];
  const hidden = lines.length - MOST_STEPS_SHOWN;
  return hidden > 1 ? lines.toSpliced(MOST_STEPS_SHOWN / 2, hidden, `… ${hidden} more cycles …`) : lines;
}

function describeBits({ probe: { width }, actual, expected }: Mismatch): string[] {
  const bits = (value: number): string => value.toString(2).padStart(width, '0');
  return width === 1 ? [] : [`it is     ${bits(actual)}`, `should be ${bits(expected)}`];
}
