// Makes a failing trial shorter, and its values plainer, for as long as it still fails.
import { type Bench, type Mismatch, run, type Trial } from './bench';

/** Nobody reads further than this many steps, and each try runs them all. */
const MOST_SIMPLIFIED = 16;

export function shrink(bench: Bench, found: Mismatch): Mismatch {
  let best = found;
  const fails = (trial: Trial): boolean => {
    const mismatch = run(bench, trial);
    best = mismatch ?? best;
    return mismatch !== undefined;
  };

  const dropSteps = (): void => {
    for (let size = best.trial.length >> 1; size > 0; size >>= 1)
      for (let at = 0; at < best.trial.length;) if (!fails(best.trial.toSpliced(at, size))) at += size;
  };

  /** A write and the read that shows it have the same address, so a value is also changed in all steps at once. */
  const simplify = (index: number, position: number): boolean => {
    const [{ trial }, input] = [best, bench.inputs[position]];
    const value = trial[index][position];
    const isShared = trial.some((step, at) => at !== index && step[position] === value);
    return (input.simpler?.(value) ?? smallerThan(value)).some(
      (other) =>
        fails(trial.with(index, trial[index].with(position, other))) ||
        (isShared &&
          fails(trial.map((step) => (step[position] === value ? step.with(position, other) : step)))),
    );
  };

  for (let before; before !== best;) {
    before = best;
    dropSteps();
    for (let index = 0; index < Math.min(best.trial.length, MOST_SIMPLIFIED); index++)
      for (const position of bench.inputs.keys())
        while (index < best.trial.length && simplify(index, position));
  }
  return best;
}

/** 0, 1, and the value without each of its bits. */
export function smallerThan(value: number): number[] {
  const cleared = Array.from({ length: 16 }, (_, bit) => value & ~(0x8000 >> bit));
  return [...new Set([0, 1, ...cleared])].filter((other) => other < value);
}
