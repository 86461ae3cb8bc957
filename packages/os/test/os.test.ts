import { run, screenHash } from 'n2t';
import { forSeeds } from '#test/random';
import { NOMINAL_CLOCK_RATE } from '../src';

const [INPUT, OUTPUT] = [20_000, 22_000];
const toWord = (value) => (value << 16) >> 16;
const mainWith = (body) => ({
  'Main.jack': `class Main { function void main() { var Array in, out; var int i, x, y; var String s; let in = ${INPUT}; let out = ${OUTPUT};\n${body}\nreturn; } }`,
});

function runMain(body, input = [], options) {
  return run(mainWith(body), { set: { [INPUT]: input }, ...options });
}

test('Math agrees with JavaScript', () => {
  const body = `while (i < 250) { let x = in[0]; let y = in[1];
    let out[0] = x * y; let out[1] = Math.min(x, y); let out[2] = Math.max(x, y); let out[3] = Math.abs(x); let out[4] = Math.sqrt(x & 32767);
    if (~(y = 0)) { let out[5] = x / y; } let in = in + 2; let out = out + 6; let i = i + 1; }`;
  forSeeds(12, (random) => {
    const pairs = random.times(250, () => random.times(2, () => random.word() >> random.pick([0, 0, 5, 9])));
    const expected = pairs.flatMap(([x, y]) =>
      [x * y, Math.min(x, y), Math.max(x, y), Math.abs(x), Math.sqrt(x & 32767), y && x / y].map(toWord),
    );
    expect(runMain(body, pairs.flat())).toMatchRam({ [OUTPUT]: expected });
  });
});

test('the allocator agrees with a model: first fit, with freed neighbours joined', () => {
  // A positive step allocates that much; any other frees what step -n gave.
  const body =
    'while (i < 200) { let x = in[i]; if (x > 0) { let out[i] = Memory.alloc(x); } else { do Memory.deAlloc(out[-x]); } let i = i + 1; }';
  const { ram } = runMain('let out[0] = Memory.alloc(1);');
  forSeeds(15, (random) => {
    const used = new Map();
    const [steps, expected] = [[], []];
    while (steps.length < 200) {
      const size = random.pick([1, 2, 3, 10, random.between(1, 200)]);
      if (used.size > 0 && random.chance(0.45)) {
        const step = random.pick([...used.keys()]);
        used.delete(step);
        expected.push('*');
        steps.push(-step);
        continue;
      }
      let start = ram[OUTPUT] - 2;
      let room = 16384 - start;
      for (const block of [...used.values(), { start: 16384 }].sort((a, b) => a.start - b.start)) {
        if ((room = block.start - start) >= size + 2) break;
        start = block.end;
      }
      used.set(steps.length, { start, end: start + (room - size - 2 < 3 ? room : size + 2) });
      expected.push(start + 2);
      steps.push(size);
    }
    expect(runMain(body, steps)).toMatchRam({ [OUTPUT]: expected });
  });
});

test('freeing keeps the data, and may be done twice or to null', () => {
  const body =
    'let x = Array.new(2); let y = Array.new(2); let x[0] = 7; do Memory.deAlloc(x); do Memory.deAlloc(x); do Memory.deAlloc(null); let out[0] = x[0];';
  expect(runMain(`${body} let out[1] = Array.new(2) - x; let out[2] = Array.new(2) - y;`)).toMatchRam({
    [OUTPUT]: [7, 0, 4],
  });
});

describe('Screen draws the pixels of the textbook algorithms, which are the official OS’s', () => {
  const MODELS = {
    drawRectangle(plot, x1, y1, x2, y2) {
      for (let y = y1; y <= y2; y++) for (let x = x1; x <= x2; x++) plot(x, y);
    },
    drawLine(plot, x1, y1, x2, y2) {
      if (Math.abs(x2 - x1) < Math.abs(y2 - y1)) return MODELS.drawLine((y, x) => plot(x, y), y1, x1, y2, x2);
      if (x2 < x1) return MODELS.drawLine(plot, x2, y2, x1, y1);
      for (let x = x1; x <= x2; x++)
        plot(x, y1 + Math.sign(y2 - y1) * Math.floor(((x - x1) * Math.abs(y2 - y1)) / (x2 - x1 || 1) + 0.5));
    },
    drawCircle(plot, x, y, r) {
      for (let [a, b, error] = [0, r, 1 - r]; ; a++) {
        for (const [dx, dy] of [
          [a, b],
          [a, -b],
          [b, a],
          [b, -a],
        ])
          MODELS.drawRectangle(plot, x - dx, y + dy, x + dx, y + dy);
        if (b <= a) return;
        error += error < 0 ? 2 * a + 3 : 2 * (a - b--) + 5;
      }
    },
  };

  test('for random shapes in both colours', () => {
    forSeeds(12, (random) => {
      const ram = new Int16Array(24577);
      const calls = random.times(25, () => {
        const [name, black] = [random.pick(Object.keys(MODELS)), random.chance(0.7)];
        const [x, y, reach] = [random.below(512), random.below(256), random.pick([2, 20, 300])];
        const near = (value, most) =>
          Math.max(0, Math.min(most, value + random.between(name === 'drawLine' ? -reach : 0, reach)));
        const args =
          name === 'drawCircle'
            ? [x, y, Math.min(x, y, 511 - x, 255 - y, random.below(reach))]
            : [x, y, near(x, 511), near(y, 255)];
        const plot = (x, y) => {
          const [address, bit] = [16384 + 32 * y + (x >> 4), 1 << (x & 15)];
          ram[address] = black ? ram[address] | bit : ram[address] & ~bit;
        };
        MODELS[name](plot, ...args);
        return `do Screen.setColor(${black}); do Screen.${name}(${args.join(', ')});`;
      });
      expect(screenHash(runMain(calls.join('\n')))).toBe(screenHash(ram));
    });
  });
});

describe('Output', () => {
  const BLOCK = 0b111110;
  const cell = (row, column) => 16384 + 32 * (11 * row + 2) + (column >> 1);

  test('has 23 rows of 64 cells, and wraps both ways', () => {
    const wrapping =
      'do Output.moveCursor(22, 63); do Output.printChar(1); do Output.printChar(1); do Output.println(); do Output.printChar(1);';
    expect(runMain(wrapping)).toMatchRam({
      [cell(22, 63)]: BLOCK << 8,
      [cell(0, 0)]: BLOCK,
      [cell(1, 0)]: BLOCK,
    });
    expect(
      runMain(`${wrapping} while (i < 66) { do Output.backSpace(); let i = i + 1; }`).ram.slice(16384),
    ).toEqual(new Int16Array(8193));
  });

  test('has a different glyph for each character', () => {
    const { ram } = runMain('while (i < 96) { do Output.printChar(i + 32); let i = i + 1; }');
    const glyph = (index) =>
      Array.from(
        { length: 9 },
        (_, row) => (ram[cell(index >> 6, index & 63) + 32 * row] >> (index % 2 ? 8 : 0)) & 255,
      ).join();
    expect(new Set(Array.from({ length: 96 }, (_, index) => glyph(index))).size).toBe(96);
  });
});

test.each([0, 7, -7, 10, -100, 9999, 10_000, 32767, -32768])('%d goes to text and back', (value) => {
  const result = runMain(
    'let s = String.new(6); do s.setInt(in[0]); do Output.printString(s); do Output.printInt(s.intValue());',
    [value],
  );
  expect(result.text).toBe(`${value}${value}`);
});

test.each([
  ['12a3', 12],
  ['+5', 0],
  [' 5', 0],
  ['-', 0],
  ['', 0],
  ['70000', 4464],
])('the value of %j is %d', (text, value) => {
  expect(runMain(`let s = "${text}"; let out[0] = s.intValue();`)).toMatchRam({ [OUTPUT]: value });
});

test('a line may be long, and a backspace on an empty one does nothing', () => {
  const { text } = runMain('do Output.printString(Keyboard.readLine(">"));', [], {
    keys: `{backspace}${'x'.repeat(170)}\n`,
  });
  expect(text).toBe(`>${'x'.repeat(170)}\n${'x'.repeat(170)}`);
});

test.each([
  [1, 'do Sys.wait(-1);'],
  [2, 'let x = Array.new(0);'],
  [3, 'let x = 1 / x;'],
  [4, 'let x = Math.sqrt(-1);'],
  [5, 'let x = Memory.alloc(-1);'],
  [6, 'let x = Memory.alloc(32767);'],
  [7, 'do Screen.drawPixel(512, 0);'],
  [8, 'do Screen.drawLine(0, 0, 0, 256);'],
  [9, 'do Screen.drawRectangle(5, 0, 4, 0);'],
  [12, 'do Screen.drawCircle(-1, 0, 0);'],
  [13, 'do Screen.drawCircle(5, 5, 6);'],
  [14, 'let s = String.new(-1);'],
  [15, 'let s = "a"; let x = s.charAt(1);'],
  [16, 'let s = "a"; do s.setCharAt(-1, 0);'],
  [17, 'let s = "a"; do s.appendChar(0);'],
  [18, 'let s = ""; do s.eraseLastChar();'],
  [19, 'let s = "a"; do s.setInt(10);'],
  [20, 'do Output.moveCursor(23, 0);'],
])('error %d is reported at the line of `%s`', (code, body) => {
  expect(runMain(body).diagnostics.at(-1)).toMatchObject({
    message: expect.stringContaining(`Sys.error(${code}): `),
    file: 'Main.jack',
    line: 2,
  });
});

test.each([0, 1, 2, 's'])('Sys.wait takes its time at the nominal rate at level %s', (level) => {
  const [short, long] = [0, 500].map(
    (duration) => runMain('do Sys.wait(in[0]);', [duration], { level }).cycles,
  );
  expect(Math.abs((long - short) / NOMINAL_CLOCK_RATE / 0.5 - 1)).toBeLessThan(0.02);
});

test('a class of the user’s replaces ours, and the others call it', () => {
  const memory = `class Memory { static int next; function void init() { let next = 9000; return; }
    function int alloc(int size) { let next = next + size; return next - size; } function void deAlloc(Array o) { return; } }`;
  const result = run({ ...mainWith('let out[0] = "a";'), 'Memory.jack': memory });
  expect(result.ram[OUTPUT]).toBeGreaterThan(9000);
});

test('a Sys.init may skip the classes that need no setting up', () => {
  const sys =
    'class Sys { function void init() { do Screen.drawPixel(3 * 5, Keyboard.keyPressed()); return; } function void error(int code) { return; } }';
  expect(run({ 'Sys.jack': sys })).toMatchRam({ SCREEN: -32768 });
});
