import fc from 'fast-check';

/** `npm test` draws the first of each property's cases, and `npm run test:long` draws them all. */
const QUICK_SHARE = 0.125;
const SCALE = Number(process.env.N2T_SCALE ?? QUICK_SHARE);

/** All of a matrix's columns in a long run, and otherwise one for each row, in turn. */
export function columnsFor(row, columns) {
  return SCALE >= 1 ? columns : [columns[row % columns.length]];
}

export function runs(count) {
  return { numRuns: Math.ceil(count * SCALE) };
}

/** Checks something for many seeds. Generators that draw from a seed are far quicker than nested arbitraries. */
export function forSeeds(count, check) {
  fc.assert(
    fc.property(fc.noShrink(fc.noBias(fc.nat())), (seed) => void check(new Random(seed))),
    runs(count),
  );
}

export class Random {
  constructor(seed) {
    this.state = seed;
  }

  /** From 0 up to, but without, `count`. */
  below(count) {
    this.state = (this.state + 0x9e3779b9) | 0;
    let mixed = Math.imul(this.state ^ (this.state >>> 16), 0x85ebca6b);
    mixed = Math.imul(mixed ^ (mixed >>> 13), 0xc2b2ae35);
    return ((mixed ^ (mixed >>> 16)) >>> 0) % count;
  }

  between(low, high) {
    return low + this.below(high - low + 1);
  }

  chance(share) {
    return this.below(1000) < share * 1000;
  }

  pick(items) {
    return items[this.below(items.length)];
  }

  times(count, make) {
    return Array.from({ length: count }, (_, index) => make(index));
  }

  /** Often one at the edge of the range. */
  word() {
    return this.pick([
      0,
      1,
      -1,
      2,
      32767,
      -32768,
      -32767,
      20000,
      -20000,
      this.between(-9, 9),
      this.between(-32768, 32767),
    ]);
  }
}

/** Text as a slip of the hand or a bad disk might leave it. */
export function damage(text, random) {
  const pieces = [
    ...' \t\n\r\0(){}[]@=;,:|*%!-"/<é',
    '/*',
    '*/',
    '//',
    '99999999999',
    'constructor',
    '__proto__',
    '\uD800',
  ];
  for (let edits = random.between(1, 5); edits > 0; edits--) {
    const [at, from] = [random.below(text.length + 1), random.below(text.length + 1)];
    const insert = random.pick(['', random.pick(pieces), text.slice(from, from + random.below(20))]);
    text = text.slice(0, at) + insert + text.slice(at + random.pick([0, 1, random.below(12)]));
  }
  return text;
}
