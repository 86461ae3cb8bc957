// Lines two lists up with the fewest items changed, missing or extra, by Ukkonen's method. The usual diff has no
// changed item, and among rows that repeat it reports one as a missing row here and an extra one there.

/** The positions of an item and of what stands for it. */
type Changed = { readonly expected: number; readonly actual: number };

/** An item that is missing or extra has only one position. */
export type Mismatch =
  | Changed
  | { readonly expected: number; readonly actual: undefined }
  | { readonly expected: undefined; readonly actual: number };

export interface Lists {
  readonly expectedLength: number;
  readonly actualLength: number;
  readonly matches: (expected: number, actual: number) => boolean;
  /** Larger for items that are more alike. */
  readonly likeness: (pair: Changed) => number;
}

/** From `expected` and `actual` on, so many items of each list are unmatched. */
interface Gap {
  expected: number;
  actual: number;
  missing: number;
  extra: number;
}

/** A search takes the square of its edits in time. Long lists get short searches, each from the best end of the last. */
const BUDGET = 20_000_000;
const EDITS = { fewest: 32, most: 2000 };
/** What a changed, a missing and an extra item do to the diagonal. */
const TURNS = [0, -1, 1];

export function align(lists: Lists): Mismatch[] {
  let { expectedLength, actualLength } = lists;
  let start = 0;
  while (start < Math.min(expectedLength, actualLength) && lists.matches(start, start)) start++;
  while (
    start < Math.min(expectedLength, actualLength) &&
    lists.matches(expectedLength - 1, actualLength - 1)
  ) {
    expectedLength--;
    actualLength--;
  }
  const middle = { ...lists, expectedLength, actualLength };
  const affordable = Math.floor(BUDGET / (1 + Math.min(expectedLength, actualLength) - start));
  const edits = Math.max(EDITS.fewest, Math.min(EDITS.most, affordable));

  const gaps: Gap[] = [];
  const add = (gap: Gap): void => {
    const last = gaps.at(-1);
    if (last && last.expected + last.missing === gap.expected && last.actual + last.extra === gap.actual) {
      last.missing += gap.missing;
      last.extra += gap.extra;
    } else gaps.push(gap);
  };
  let [expected, actual] = [start, start];
  while (expected < expectedLength && actual < actualLength) {
    const found = search(middle, expected, actual, edits);
    found.gaps.forEach(add);
    ({ expected, actual } = found);
  }
  add({ expected, actual, missing: expectedLength - expected, extra: actualLength - actual });
  return gaps.flatMap((gap) => pairUp(gap, lists));
}

/** Goes as far from a place as so many edits allow. A diagonal is how many items more `actual` has then given. */
function search(
  { expectedLength, actualLength, matches }: Lists,
  expected: number,
  actual: number,
  mostEdits: number,
): { gaps: Gap[]; expected: number; actual: number } {
  const [height, width] = [expectedLength - expected, actualLength - actual];
  const slide = (from: number, diagonal: number): number => {
    let row = from;
    while (row < height && row + diagonal < width && matches(expected + row, actual + row + diagonal)) row++;
    return row;
  };
  /** By the count of edits and by diagonal: the furthest row, and the turn from the diagonal before. */
  const reach = [Int32Array.of(slide(0, 0))];
  const turns = [Int8Array.of(0)];
  const rowAt = (edits: number, diagonal: number): number =>
    diagonal < -edits || diagonal > edits ? -1 : reach[edits][edits + diagonal];

  let edits = 0;
  while (edits < mostEdits && rowAt(edits, width - height) !== height) {
    edits++;
    reach.push(new Int32Array(2 * edits + 1).fill(-1));
    turns.push(new Int8Array(2 * edits + 1));
    const highest = Math.min(edits, width);
    for (let diagonal = Math.max(-edits, -height); diagonal <= highest; diagonal++) {
      // A changed item comes first, so that it wins a tie.
      for (const turn of TURNS) {
        const before = rowAt(edits - 1, diagonal - turn);
        const row = turn === 1 ? before : before + 1;
        if (before < 0 || row <= rowAt(edits, diagonal) || row > height || row + diagonal > width) continue;
        reach[edits][edits + diagonal] = slide(row, diagonal);
        turns[edits][edits + diagonal] = turn;
      }
    }
  }

  let diagonal = rowAt(edits, width - height) === height ? width - height : furthestOf(reach[edits]);
  const end = {
    expected: expected + rowAt(edits, diagonal),
    actual: actual + rowAt(edits, diagonal) + diagonal,
  };
  const gaps: Gap[] = [];
  for (; edits > 0; edits--) {
    const turn = turns[edits][edits + diagonal];
    diagonal -= turn;
    const row = rowAt(edits - 1, diagonal);
    gaps.push({
      expected: expected + row,
      actual: actual + row + diagonal,
      missing: Number(turn !== 1),
      extra: Number(turn !== -1),
    });
  }
  return { gaps: gaps.reverse(), ...end };
}

/** The diagonal on which the most items of both lists are behind. */
function furthestOf(rows: Int32Array): number {
  const progress = Array.from(rows, (row, index) => (row < 0 ? -1 : 2 * row + index));
  return progress.indexOf(Math.max(...progress)) - (rows.length - 1) / 2;
}

/** The shorter side's items are changed ones. The other's surplus goes where that leaves the pairs most alike. */
function pairUp({ expected, actual, missing, extra }: Gap, { likeness }: Lists): Mismatch[] {
  const changed = Math.min(missing, extra);
  const early = (index: number): Changed => ({ expected: expected + index, actual: actual + index });
  const late = (index: number): Changed => ({
    expected: expected + missing - changed + index,
    actual: actual + extra - changed + index,
  });
  let split = changed;
  for (let index = changed - 1, gain = 0, best = 0; index >= 0 && missing !== extra; index--) {
    gain += likeness(late(index)) - likeness(early(index));
    if (gain > best) [split, best] = [index, gain];
  }
  const surplus = Math.abs(missing - extra);
  return Array.from({ length: changed + surplus }, (_, index): Mismatch => {
    if (index < split) return early(index);
    if (index >= split + surplus) return late(index - surplus);
    return missing > extra
      ? { expected: expected + index, actual: undefined }
      : { expected: undefined, actual: actual + index };
  });
}
