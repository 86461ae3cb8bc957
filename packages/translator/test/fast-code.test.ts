import { SourceFile, unwrap } from '@n2t/source';
import { translateSources } from '@n2t/toolchain';
import { run } from 'n2t';

const mainWith = (body, members = '') => ({
  'Main.jack': `class Main { field int size; field Array items; static int s; ${members}
function void main() { var Array ram; var Main m; let m = ram[5000]; do m.work(ram[5001], ram[5002]); return; }
method void work(Array a, int n) { var int i, j, sum;\n${body}\nreturn; } }`,
});

function irOf(...parts) {
  const sources = [new SourceFile('Main.jack', mainWith(...parts)['Main.jack'])];
  const { ir } = unwrap(translateSources(sources, { level: 2, keepIr: true }));
  return ir
    .split(/^(?=function )/m)
    .filter((text) => text.startsWith('function Main.'))
    .join('');
}

/** The object is at 6000, with n for its size and its items at 7000. `a` is at 8000. */
function runWith(files, n, set = {}) {
  return run(files, { level: 2, set: { 5000: 6000, 5001: 8000, 5002: n, 6000: n, 6001: 7000, ...set } });
}

function cyclesForEachTrip(...parts) {
  const [few, many] = [100, 500].map((n) => runWith(mainWith(...parts), n).cycles);
  return (many - few) / 400;
}

test.each([
  ['filling an array', 'while (i < n) { let a[i] = 0; let i = i + 1; }', 4.5],
  ['filling an array that is a field', 'while (i < size) { let items[i] = n; let i = i + 1; }', 5],
  ['copying', 'while (i < size) { let a[i] = items[i]; let i = i + 1; }', 7.5],
  ['adding up', 'while (i < n) { let sum = sum + a[i]; let i = i + 1; } let a[0] = sum;', 6.5],
  ['storing a product that never changes', 'while (i < n) { let a[i] = a * a; let i = i + 1; }', 5],
  ['a delay, which keeps its time', 'while (n > 0) { let n = n - 1; }', 4],
])('the cycles for each trip of %s', (_, body, cycles) => expect(cyclesForEachTrip(body)).toBe(cycles));

test('a loop still sees a store that changes its own bound', () => {
  const files = mainWith('while (i < size) { let a[i] = 6; let i = i + 1; }');
  expect(runWith(files, 50, { 5001: 5997 })).toMatchRam({ 5997: [6, 6, 6, 6, 6, 6, 0] });
});

test('a loop reads the keyboard in each trip, even through a pointer', () => {
  const files = mainWith('while (a[0] = 0) { let i = i + 1; } let items[0] = a[0];');
  const set = { 5000: 6000, 5001: 24576, 6001: 7000 };
  expect(run(files, { level: 2, set, keys: 'x' }).status).toBe('halted');
});

test('a short loop within another is written out', () => {
  const body = 'while (j < n) { let i = 0; while (i < 3) { let a[i] = j; let i = i + 1; } let j = j + 1; }';
  expect(irOf(body)).toMatch(/\[(v\d+)\] = (v\d+)\n *\[\1 \+ 1\] = \2\n *\[\1 \+ 2\] = \2\n/);
});

test('the base of several addresses is worked out once', () => {
  expect(irOf('let items[n] = items[n + 1] + items[n + 2];')).toMatch(
    /\[(v\d+)\] = \[\1 \+ 1\] \+ \[\1 \+ 2\]/,
  );
});

test('a static that is set to a constant before it is read is that constant', () => {
  const use = 'function void use(Array a) { if (a[0]) { do Main.use(a + 1); } let a[1] = s; return; }';
  expect(irOf('let s = 77; do Main.use(a);', use)).not.toContain('RAM[');
  expect(irOf('if (n) { let s = 77; } do Main.use(a);', use)).toContain('RAM[');
  expect(irOf('do Main.use(a); let s = 77; do Main.use(a);', use)).toContain('RAM[');
});

test('products and quotients of two variables are right at the edges and between them', () => {
  const values = [0, 1, 2, 3, 15, 16, 17, 31, 32, 127, 128, 255, 511, 512, 4095, 4096, 16384, 21845, 32767];
  const words = [...values, ...values.slice(1).map((value) => -value), -32768];
  const body = `while (i < n) { let j = 0; while (j < n) {
    let a[0] = items[i] * items[j]; if (j > 0) { let a[1] = items[i] / items[j]; } let a = a + 2; let j = j + 1; } let i = i + 1; }`;
  const expected = words.flatMap((x) => words.flatMap((y) => [x * y, y ? Math.trunc(x / y) : 0]));
  const set = Object.fromEntries(words.map((word, index) => [7000 + index, word]));
  expect(runWith(mainWith(body), words.length, set)).toMatchRam({
    8000: expected.map((value) => (value << 16) >> 16),
  });
});

test('a full RAM is blamed on the function that fills it', () => {
  const names = Array.from({ length: 2100 }, (_, index) => `v${index}`);
  const many = `function void many(Array a) { var int ${names}; ${names.map((name) => `let ${name} = a[0]; let a[1] = 0;`).join('')}
    ${names.map((name) => `let a[0] = ${name};`).join('')} return; }`;
  const sources = [new SourceFile('Main.jack', mainWith('do Main.many(a);', many)['Main.jack'])];
  const [error] = translateSources(sources, { level: 's' }).diagnostics.filter(
    ({ severity }) => severity === 'error',
  );
  expect(error.notes.at(-1)).toMatch(/^the variables of Main\.many take 2,10\d words$/);
});
