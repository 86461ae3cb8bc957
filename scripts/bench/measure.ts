export function median(values: readonly number[]): number {
  return values.toSorted((a, b) => a - b)[values.length >> 1];
}

export function geometricMean(values: readonly number[]): number {
  return Math.exp(values.reduce((sum, value) => sum + Math.log(value), 0) / values.length);
}

export function timed(work: () => unknown): number {
  const start = performance.now();
  work();
  return performance.now() - start;
}

/** The median of each measurement. They take turns, so that a noisy spell falls on all of them. */
export function inTurns(rounds: number, measurements: readonly (() => number)[]): number[] {
  const table = Array.from({ length: rounds }, () => measurements.map((measure) => measure()));
  return measurements.map((_, index) => median(table.map((row) => row[index])));
}

export function printRow(what: string, figure: string, detail = ''): void {
  console.log(`  ${what.padEnd(54)}${figure.padStart(12)}  ${detail}`.trimEnd());
}

export function ratio(a: number, b: number): string {
  return `${(a / b).toFixed(2)}x`;
}
