// Random Jack programs that are mostly loops over arrays. The arrays overlap each other, and the object's own fields.
import { spelt } from './random-runs';

export function randomLoops(random) {
  const loops = random.times(random.between(1, 3), () => loop(random));
  const pointer = () => random.pick([4990, 4997, 5000, 5003, 5006, 5040, 16484]);
  return {
    'Main.jack': `class Main {
field int size, step, total; field Array from, to;
static int shared;
function void main() {
  var Main main; var Array ram; var int round;
  let shared = ram[5090];
  while (round < 2) {
    let main = 5000 + (ram[5091] & 1);
    do main.set(ram[5092 + round] & 15, ${pointer()} + (ram[5094] & 3), ${pointer()});
    do main.work(${pointer()} + (ram[5095] & 3), ram[5096 + round] & 7, ram[5098]);
    let round = round + 1;
  }
  let ram[6000] = shared;
  return;
}
method void set(int n, Array a, Array b) { let size = n; let step = 2; let from = a; let to = b; return; }
method int get() { return step; }
function int bump(int x) { let shared = shared + 1; if (x < 0) { return Main.bump(x & 3); } return x; }
method void work(Array a, int n, int edge) {
  var int i, j, k, sum; var Array out, p;
  let out = 16400 + n;
  ${loops.join('\n')}
  let out[200] = sum; let out[201] = k;
  return;
}
}`,
  };
}

function loop(random) {
  // A bound near the end of the range is where a changed test would show.
  const [start, test, step] = random.pick([
    [0, 'i < n', 1],
    [0, `i < ${random.between(0, 9)}`, 1],
    [0, 'i < (size & 15)', 1],
    [0, '(i < size) & (i < 20)', 1],
    [0, 'i < size', 1],
    ['n - 3', '~(i > n)', 1],
    [0, '~(i > n)', 2],
    [0, 'n > i', 3],
    ['n', 'i > 0', -1],
    ['n + 5', '~(i < 0)', -1],
    [random.between(0, 6), 'i > -2', -1],
    [0, '~(i = n)', 1],
    ['edge - n', 'i < edge', 1],
    ['edge + n', 'i > edge', -1],
  ]);
  const isAtEdge = test.includes('edge');
  // A store may change `size`, so then it takes another exit to be sure of an end.
  const guard = test === 'i < size' ? 'if (i > 30) { return; }' : '';
  const index = () =>
    isAtEdge
      ? random.pick(['i - edge', 'i & 7'])
      : random.pick(['i', 'i', 'i + 1', 'n + i', 'i - n', 'i * 2', '(n * 4) + i', 'n', 'k', '3', 'n - i']);
  const term = () =>
    random.pick([
      () => random.pick(['i', 'n', 'sum', 'size', 'step', 'total', 'shared', 'get()', 'edge', 'p[0]']),
      () => `${random.pick(['a', 'a', 'out'])}[${index()}]`,
      () => `${random.pick(['a', 'out'])}[(${random.pick(['from', 'to'])} + i) & 7]`,
      () => spelt(random.word()),
      () => random.pick(['(n * edge)', '(i * n)', '(edge / 8)', '(sum / 3)', '(n & 5)', 'Main.bump(i)']),
    ])();
  const value = () =>
    random
      .times(random.pick([1, 1, 2, 4]), term)
      .reduce((sum, next) => `${sum} ${random.pick([...'++-|&'])} ${next}`);
  const simple = () =>
    random.pick([
      () => `let ${random.pick(['a', 'out', 'out'])}[${index()}] = ${value()};`,
      () => `let p[${random.below(3)}] = ${value()};`,
      () => `let ${random.pick(['sum', 'sum', 'total', 'shared'])} = sum + ${value()};`,
    ])();
  const statement = () =>
    random.chance(0.75)
      ? simple()
      : `if (${term()} < ${term()}) { ${random.chance(0.15) ? 'let out[202] = i; return;' : simple()} }`;
  const body = [
    `let i = i + ${spelt(step)};`,
    ...random.times(random.between(1, 3), statement),
    ...(random.chance(0.3) ? [`let p = p + ${random.pick([1, 1, 2, '(-1)'])};`] : []),
    ...(random.chance(0.3) ? ['let k = k + 1;'] : []),
  ];
  body.push(...body.splice(0, random.chance(0.7) ? 1 : random.below(body.length)));
  const text = `let i = ${start}; let k = 0; let p = a; while (${test}) { ${guard} ${body.join(' ')} }
  ${random.chance(0.3) ? 'let out[203] = i;' : ''}`;
  return random.chance(0.3) ? `let j = 0; while (j < 2) { ${text} let j = j + 1; }` : text;
}
