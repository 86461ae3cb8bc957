import { run, translate } from 'n2t';
import { forSeeds } from '#test/random';
import { lines } from '#test/sources';

const WAYS = [{ engine: 'vm' }, { level: 0 }, { level: 1 }, { level: 2 }, { level: 's' }];

/** The frames of the program's own code. */
function traceOf(files, options) {
  const { status, backtrace } = run(files, options);
  expect(status).toBe('fault');
  return backtrace
    .filter(({ file }) => !file?.startsWith('<'))
    .map((frame) => `${frame.function}:${frame.line}`);
}

const jack = (...body) => ({ 'Main.jack': ['class Main {', ...body, '}'].join('\n') });

describe.each(WAYS)('%j', (way) => {
  test('a fault in the OS lists every call, inlined or not', () => {
    const files = jack(
      'function int ratio(int a, int b) { return a / b; }',
      'function int twice(int a) { return Main.ratio(a, Memory.peek(9000)) + 1; }',
      'function void main() {',
      'do Output.printInt(Main.twice(Memory.peek(9001))); return; }',
    );
    const { backtrace, diagnostics } = run(files, way);
    expect(backtrace.map((frame) => frame.function)).toEqual([
      'Math.divide',
      'Main.ratio',
      'Main.twice',
      'Main.main',
      'Sys.init',
    ]);
    expect(diagnostics.at(-1)).toMatchObject({
      file: 'Main.jack',
      line: 2,
      notes: expect.arrayContaining(['in Main.twice at Main.jack:3']),
    });
  });

  test('recursion has a frame for each activation', () => {
    const files = jack(
      'function int even(int n, Array a) { if (n = 0) { return a[30000]; }',
      'return n + Main.odd(n - 1, a); }',
      'function int odd(int n, Array a) { return Main.even(n - 1, a) - n; }',
      'function void main() { do Output.printInt(Main.even(4, Memory.peek(9000))); return; }',
    );
    expect(traceOf(files, way)).toEqual([
      'Main.even:2',
      'Main.odd:4',
      'Main.even:3',
      'Main.odd:4',
      'Main.even:3',
      'Main.main:5',
    ]);
  });

  test('a function that never returns is traced to the caller that it had, however long ago', () => {
    const files = jack(
      'function void play(int pause) { var int i; while (true) { do Sys.wait(pause); let i = i + 1;',
      `if (i = 300) { do Output.printString("${'x'.repeat(30)}"); do Screen.drawPixel(i + i, i); } } return; }`,
      'function void main() { if (Memory.peek(9000)) { do Main.play(2); }',
      'do Main.play(1); return; }',
    );
    expect(traceOf(files, way)).toEqual(['Main.play:3', 'Main.main:5']);
  });

  test('the one of many like statements that faults is the one named', () => {
    const draws = Array.from(
      { length: 40 },
      (_, row) => `do Screen.drawLine(${(row * row) % 97}, 3, ${row === 29 ? 600 : 7 * row}, 9);`,
    );
    expect(traceOf(jack('function void main() {', ...draws, 'return; }'), way)).toEqual(['Main.main:32']);
  });

  test('a stack overflow is folded to a few lines', () => {
    const files = jack(
      'function int down(int n) {',
      'return Main.down(n + 1) + 1; }',
      'function void main() { do Main.down(0); return; }',
    );
    const { notes } = run(files, way).diagnostics.at(-1);
    expect(notes.slice(-4)).toEqual([
      'in Main.down at Main.jack:3',
      expect.stringMatching(/^… that call [\d,]+ more times$/),
      'in Main.main at Main.jack:4',
      expect.stringMatching('in Sys.init at'),
    ]);
  });
});

test('random chains of calls have the same backtrace at every level', () => {
  forSeeds(25, (random) => {
    const count = random.between(2, 7);
    const filler = () =>
      random.times(random.below(6), () =>
        random.pick([
          'let t = t + a[n];',
          'let a[t & 7] = a[n + 1] + t;',
          'let t = (t + n) & 15;',
          'do Main.leaf(a, t);',
          'let a[2] = a[3] - a[4];',
        ]),
      );
    const fault = random.pick([
      // The word is stored, since -O2 may skip a read whose result is not used.
      'let a[9] = a[n + 29000];',
      'let a[t - 9000] = a[n + 1] + t;',
      'let t = t / Memory.peek(9000);',
      'do Sys.error(77);',
      'do Main.leaf(a + 25000, t);',
    ]);
    const functions = random.times(count, (index) => {
      const next = `Main.f${index + 1}(a, ${random.pick(['n', '2', 'n & 3'])})`;
      const recursion = random.chance(0.3) ? [`if (n > 0) { return t + Main.f${index}(a, n - 1); }`] : [];
      const calls = random.pick([
        [`let t = t + ${next};`],
        [`if (Memory.peek(9000)) { do ${next}; }`, `do ${next};`],
      ]);
      return [
        `function int f${index}(Array a, int n) { var int t;`,
        ...filler(),
        'let t = t & 7;',
        ...recursion,
        ...(index === count - 1 ? [fault] : calls),
        ...filler(),
        'return t; }',
      ];
    });
    const files = jack(
      'function void leaf(Array a, int n) { let a[n & 7] = n; return; }',
      ...functions.flat(),
      'function void main() { do Output.printInt(Main.f0(Array.new(30), Memory.peek(9000) + 2)); return; }',
    );
    const [expected, ...others] = WAYS.map((way) => traceOf(files, way));
    expect(expected.length).toBeGreaterThan(count);
    expect(others).toEqual(others.map(() => expected));
  });
});

test('assembly with the book’s frames is traced by its labels', () => {
  const vm = lines(
    'function Sys.init 0; call Sys.go 0; return; function Sys.go 0; push constant 30000; pop pointer 1; push that 0; return',
  );
  const { backtrace } = run({ 'Out.asm': translate({ 'Sys.vm': vm }, { level: 0 }).assembly });
  expect(backtrace.map((frame) => `${frame.function} ${frame.file}`)).toEqual([
    'Sys.go Out.asm',
    'Sys.init Out.asm',
  ]);
});
