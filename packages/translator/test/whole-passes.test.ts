import { SourceFile, unwrap } from '@n2t/source';
import { translateSources } from '@n2t/toolchain';
import { build, run, translate } from 'n2t';
import { lines } from '#test/sources';

const mainWith = (body, members = '') => ({
  'Main.jack': `class Main { static int s; ${members}\nfunction void main() { var int x, y; var Array a; let a = 5000; let x = a[0];\n${body}\nreturn; } }`,
});

/** The IR of Main.main on one line, without its first statement, and with every variable as v. */
function after(body, members, level = 2) {
  const sources = [new SourceFile('Main.jack', mainWith(body, members)['Main.jack'])];
  const { ir } = unwrap(translateSources(sources, { level, keepIr: true }));
  const [, text] = /function Main\.main\(\)\nb0:\n([^]*?)\n *return\(\)/.exec(ir);
  return text
    .trim()
    .replace(/:\n\s*/g, ': ')
    .replace(/\n\s*/g, '; ')
    .replace(/v\d+/g, 'v')
    .replace('v = [5000]; ', '');
}

test.each([
  ['constants and copies go to their uses', 'let y = 3; let s = y; let a[y + 1] = x;', '[5004] = [5000]'],
  [
    'a product with a constant is shifts and additions',
    'let a[1] = x * 10; let a[2] = x * -15;',
    '[5001] = ((v << 2) + v) << 1; [5002] = -((v << 4) - v)',
  ],
  ['peek and poke are loads and stores', 'do Memory.poke(6000, Memory.peek(x));', '[6000] = [[5000]]'],
  [
    'a test that a range decides is dropped',
    'if ((x & 7) < 8) { let a[1] = 1; } else { let a[1] = 2; }',
    '[5001] = 1',
  ],
  ['a load stays before a store that may change it', 'let a[0] = 1; let a[1] = x;', '[5000] = 1; [5001] = v'],
  [
    'a read of the keyboard stays, though unused',
    'do Keyboard.keyPressed(); let a[1] = x;',
    'v = [24576]; [5001] = [5000]',
  ],
  [
    'a loop that only counts is kept',
    'while (y < 9) { let y = y + 1; }',
    'v = 0; to b1; b1: v = v + 1; if (~(v < 9)) WHILE_END0 else b1; WHILE_END0:',
  ],
])('%s', (_, body, expected) => expect(after(body)).toBe(expected));

test('unused arguments and results are dropped from a recursive function', () => {
  const members = 'function int f(Array a, int unused) { if (a[0]) { do Main.f(a + 1, 5); } return 7; }';
  expect(after('do Main.f(x, x);', members)).toBe('Main.f([5000])');
});

test('at -Os a run of constant stores is a table', () => {
  const values = Array.from({ length: 60 }, (_, index) => (index % 3 === 0 ? index * 100 : index % 5) - 2);
  const body = `let a = x; ${values.map((value, index) => `do Memory.poke(a + ${32 * index + 32}, ${value});`).join(' ')}`;
  expect(after(body, '', 's')).toMatch(/^\$table \d+\(v, table\(\d+ bits\)\)$/);
  const result = run(mainWith(body), { level: 's', set: { 5000: 16384 } });
  expect(result).toMatchRam(Object.fromEntries(values.map((value, index) => [16416 + 32 * index, value])));
});

test.each([2, 3, 7, 10, 16, 255, 256, 1000, 16384, 32767, -1, -10])(
  'dividing and multiplying by %d are right for every word',
  (divisor) => {
    const body = `let s = ${divisor} + a[9]; while (~(y = -1)) { let x = x + 1; if (x = 0) { let y = -1; }
    if (~((x / ${divisor}) = Main.slowly(x, s, true)) | ~((x * ${divisor}) = Main.slowly(x, s, false))) { let a[1] = a[1] + 1; } let a[2] = a[2] + 1; }`;
    const slowly =
      'function int slowly(int x, int y, boolean divides) { if (divides) { return x / y; } return x * y; }';
    expect(run(mainWith(`let a[3] = 1; ${body}`, slowly))).toMatchRam({ 5001: [0, 0, 1] });
  },
);

test('there may be more than 240 statics', () => {
  const indexes = [...Array(600).keys()];
  const text =
    lines(`function Sys.init 0; ${indexes.map((index) => `push constant ${index}; pop static ${index}`).join('; ')}; call sum 0; push constant 3000; pop pointer 1; pop that 0; label L; goto L
function sum 0; push constant 0; ${indexes.map((index) => `push static ${index}; add`).join('; ')}; return`);
  expect(run({ 'Sys.vm': text }, { level: 2 })).toMatchRam({ 3000: (599 * 300) % 65536 });
});

test('-O2 gives up speed, coldest code first, to fit', () => {
  const stores = Array.from(
    { length: 7000 },
    (_, index) => `let a[${index}] = ${2 + ((index * 7) % 40)};`,
  ).join('\n');
  const files = mainWith(
    `let a = x; ${stores} while (y < 30000) { let s = s + (y / 10); let y = y + 1; } let a[7000] = s;`,
  );
  const [fast, small] = [2, 's'].map((level) => run(files, { level, set: { 5000: 8000 } }));
  expect(fast).toMatchRam({ 8000: [2, 9], 14999: [2 + ((6999 * 7) % 40), (10 * 2999 * 1500) % 65536] });
  expect(fast.cycles).toBeLessThan(small.cycles * 0.7);
});

test('the same input gives the same words', () => {
  const files = mainWith('do Output.printString("again and again"); do Screen.drawCircle(x, x, 9);');
  expect(build(files, { level: 's' }).hack).toBe(build(files, { level: 's' }).hack);
});

describe('what cannot be done at -O2 is said', () => {
  test('reading a pointer by address', () => {
    expect(build(mainWith('let a[1] = Memory.peek(0);')).diagnostics[0]).toMatchObject({
      severity: 'warning',
      line: 3,
      help: expect.stringContaining('-O1'),
    });
  });

  test('a stack that grows in a loop takes the slower path', () => {
    const { diagnostics } = translate(
      { 'Sys.vm': lines('function Sys.init 0; label L; add; push temp 0; if-goto L') },
      { level: 2 },
    );
    expect(diagnostics.at(-1).message).toContain('so the program is translated at -O1');
  });

  test('a program without a bootstrap', () => {
    expect(() => translate({ 'a.vm': 'add' }, { level: 2 })).toThrow('-O2 needs a whole program');
  });
});
