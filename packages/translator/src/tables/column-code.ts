// A code for one column of a packed table: a few cases, from the most usual to the least, with as many bits in front
// of each as it takes to pass over those before it.
import { toWord } from '@n2t/hack';

/** About what a word of ROM holds. */
export const BITS_IN_WORD = 5.25;
const MOST_CASES = 10;
/** How many of the most promising cases are tried out in full, at each step of the search. */
const TRIALS = 5;

/** The value is `from + bias + (field << shift)`. With a width of 0, it says all by itself. */
export interface Case {
  /** The column whose latest value it counts from, if any. */
  readonly from: number | undefined;
  readonly bias: number;
  readonly width: number;
  readonly shift: number;
}

export interface ColumnCode {
  readonly cases: readonly Case[];
  /** For each row, the case that it takes. */
  readonly taken: Uint8Array;
  /** In words, for the data and for the code that reads it. */
  readonly cost: number;
}

/** A column's values, as seen from another column or from none. */
export interface Differences {
  readonly from: number | undefined;
  readonly values: Int16Array;
}

export interface Field {
  readonly value: number;
  readonly width: number;
}

/** The rows that have one value, and the bits that they now take. */
interface Tally {
  readonly value: number;
  rows: number;
  bits: number;
}

export function fieldsFor({ cases, taken }: ColumnCode, views: readonly Differences[], row: number): Field[] {
  const index = taken[row];
  const { from, bias, width, shift } = cases[index];
  const isLast = index === cases.length - 1;
  const difference = viewFrom(views, from)[row];
  return [
    { value: isLast ? 0 : 1, width: isLast ? index : index + 1 },
    { value: (difference - bias) >> shift, width },
  ];
}

/** Adds the case that saves most, for as long as one saves anything. */
export function findCode(views: readonly Differences[]): ColumnCode {
  const orders = views.map(({ values }) =>
    Uint32Array.from(values.keys()).sort((a, b) => values[a] - values[b]),
  );
  let special: readonly Case[] = [];
  let best = codeWith(special, views);
  while (special.length < MOST_CASES - 1) {
    const { cases, taken } = best;
    const bits = Uint8Array.from(
      taken,
      (index) => cases[index].width + Math.min(index + 1, cases.length - 1),
    );
    const trials = views
      .flatMap((view, index) => promisingCases(view, orders[index], bits))
      .sort((a, b) => b.promise - a.promise)
      .slice(0, TRIALS)
      .map(({ added }) => ({ added, code: codeWith([...special, added], views) }));
    const winner = trials.sort((a, b) => a.code.cost - b.code.cost).at(0);
    if (!winner || winner.code.cost >= best.cost) break;
    [special, best] = [[...special, winner.added], winner.code];
  }
  return best;
}

/** For each width, the stretch of values that would save most bits. */
function promisingCases(
  { from, values }: Differences,
  order: Uint32Array,
  bits: Uint8Array,
): { added: Case; promise: number }[] {
  const tallies: Tally[] = [];
  for (const row of order) {
    if (tallies.at(-1)?.value !== values[row]) tallies.push({ value: values[row], rows: 0, bits: 0 });
    tallies[tallies.length - 1].rows++;
    tallies[tallies.length - 1].bits += bits[row];
  }
  return [...new Set([0, usualShift(tallies)])].flatMap((shift) => {
    const multiples = tallies.filter(({ value }) => (value >> shift) << shift === value);
    return Array.from({ length: 16 - shift }, (_, width) => {
      const { bias, gain } = bestStretch(multiples, width, 1 << (width + shift));
      const added = { from, bias, width, shift };
      return { added, promise: gain / BITS_IN_WORD - wordsToRead(added) };
    });
  });
}

/** A row that takes the new case pays a bit for choosing it, but so does every other row. */
function bestStretch(tallies: readonly Tally[], width: number, span: number): { bias: number; gain: number } {
  const best = { bias: 0, gain: 0 };
  for (let low = 0, high = 0, gain = 0; high < tallies.length; high++) {
    gain += Math.max(0, tallies[high].bits - width * tallies[high].rows);
    for (; tallies[high].value - tallies[low].value >= span; low++)
      gain -= Math.max(0, tallies[low].bits - width * tallies[low].rows);
    if (gain <= best.gain) continue;
    best.gain = gain;
    best.bias = tallies[low].value;
  }
  return best;
}

/** The count of low zero bits that would save most, if they were left out. */
function usualShift(tallies: readonly Tally[]): number {
  const counts = Array<number>(16).fill(0);
  for (const { value, rows } of tallies) if (value !== 0) counts[31 - Math.clz32(value & -value)] += rows;
  const savings = counts.map((_, shift) => shift * counts.slice(shift).reduce((sum, count) => sum + count));
  return savings.indexOf(Math.max(...savings));
}

/** Each row takes the narrowest of these cases that fits it, and one more case is made for the rest. */
function codeWith(special: readonly Case[], views: readonly Differences[]): ColumnCode {
  const narrowFirst = special.toSorted((a, b) => a.width - b.width);
  const taken = new Uint8Array(views[0].values.length).fill(narrowFirst.length);
  for (let index = narrowFirst.length - 1; index >= 0; index--) {
    const { from, bias, width, shift } = narrowFirst[index];
    const allowed = (2 ** width - 1) << shift;
    viewFrom(views, from).forEach((value, row) => ((value - bias) & ~allowed) === 0 && (taken[row] = index));
  }
  const rest = [...taken.keys()].filter((row) => taken[row] === narrowFirst.length);
  const restCost = (each: Case): number => (rest.length * each.width) / BITS_IN_WORD + wordsToRead(each);
  const [general] = views.map((view) => caseForAll(view, rest)).sort((a, b) => restCost(a) - restCost(b));

  const all = [...narrowFirst, general].map((each) => ({ each, count: 0, position: 0 }));
  for (const index of taken) all[index].count++;
  const used = all.filter(({ count }) => count > 0).sort((a, b) => b.count - a.count);
  let cost = -WORDS_TO_CHOOSE;
  used.forEach((entry, position) => {
    const bits = entry.each.width + Math.min(position + 1, used.length - 1);
    cost += (entry.count * bits) / BITS_IN_WORD + wordsToRead(entry.each) + WORDS_TO_CHOOSE;
    entry.position = position;
  });
  return { cases: used.map(({ each }) => each), taken: taken.map((index) => all[index].position), cost };
}

function caseForAll({ from, values }: Differences, rows: readonly number[]): Case {
  let [low, high, anyBits] = [Infinity, -Infinity, 0];
  for (const row of rows) [low, high] = [Math.min(low, values[row]), Math.max(high, values[row])];
  if (rows.length === 0) return { from, bias: 0, width: 0, shift: 0 };
  for (const row of rows) anyBits |= values[row] - low;
  const shift = anyBits === 0 ? 0 : 31 - Math.clz32(anyBits & -anyBits);
  return { from, bias: toWord(low), width: 32 - Math.clz32((high - low) >> shift), shift };
}

/** To read a bit and test it, and to jump past the other cases. */
const WORDS_TO_CHOOSE = 8;

function wordsToRead({ from, bias, width, shift }: Case): number {
  return 2 + (width > 0 ? 7 + shift : 0) + (Math.abs(bias) > 1 ? 2 : 0) + (from === undefined ? 0 : 1);
}

function viewFrom(views: readonly Differences[], from: number | undefined): Int16Array {
  return (views.find((view) => view.from === from) ?? views[0]).values;
}
