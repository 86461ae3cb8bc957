import { SourceFile, unwrap } from '@n2t/source';
import { translateSources } from '@n2t/toolchain';
import { run } from 'n2t';

const mainWith = (body, members = '') => ({
  'Main.jack': `class Main { ${members}\nfunction void main() { var int a; let a = 16384 + Keyboard.keyPressed();\n${body}\nreturn; } }`,
});
const smallest = (...parts) =>
  unwrap(translateSources([new SourceFile('Main.jack', mainWith(...parts)['Main.jack'])], { level: 's' }));
const wordsOf = (body) => smallest(body).size;
const repeat = (count, row) => Array.from({ length: count }, (_, index) => row(index)).join('\n');
const poke = (index, value) => `do Memory.poke(a + ${(index >> 3) * 32 + (index & 7)}, ${value});`;

test('a sprite that is OR-ed with the screen takes little more than one that is not', () => {
  const bits = (index) => (index % 5 === 0 ? index * 37 : -1);
  const old = (index) => `Memory.peek(a + ${(index >> 3) * 32 + (index & 7)})`;
  const plain = wordsOf(repeat(400, (index) => poke(index, bits(index))));
  const ored = wordsOf(repeat(400, (index) => poke(index, `${bits(index)} | ${old(index)}`)));
  expect(ored - plain).toBeLessThan(10);
  expect(plain - wordsOf('')).toBeLessThan(500);
});

test('arrays in different statics share one loop', () => {
  const fill = (name) =>
    `let ${name} = Array.new(60); ${repeat(60, (index) => `let ${name}[${index}] = ${(index * 7) % 50};`)}`;
  const body = `${[...'pqr'].map(fill).join('')} do Memory.poke(a, p + q + r);`;
  const { assembly } = smallest(body, 'static Array p, q, r;');
  const loops = [...assembly.matchAll(/\/\/ (\$table \d+)\(RAM/g)].map(([, name]) => name);
  expect(loops).toEqual([loops[0], loops[0], loops[0]]);
});

test('a character of a string takes under two words, and printing it ten', () => {
  const print = (index) => `do Output.printString("${index} is a line of just forty characters, so.");`;
  expect(wordsOf(repeat(10, print)) - wordsOf(repeat(5, print))).toBeLessThan(5 * (10 + 40 * 1.4));
});

test('a fault in a table names the very statement', () => {
  const body = repeat(
    40,
    (index) => `do Screen.drawPixel(${index === 31 ? 600 : index * 9}, ${(index * 13) % 200});`,
  );
  const { backtrace } = run(mainWith(body), { level: 's' });
  expect(backtrace.find((frame) => frame.function === 'Main.main').line).toBe(3 + 31);
});

test('a fault in a table whose rows have several statements names the very statement too', () => {
  const pixel = (index) => `do Screen.drawPixel(${index === 91 ? 600 : index * 3}, ${(index * 13) % 200});`;
  const body = repeat(
    40,
    (row) => `do Output.moveCursor(${row % 20}, ${row});\n${pixel(3 * row + 1)}\ndo Sys.wait(${row & 1});`,
  );
  expect(smallest(body).assembly).not.toContain('Screen.drawPixel(600');
  const { backtrace } = run(mainWith(body), { level: 's' });
  expect(backtrace.find((frame) => frame.function === 'Main.main').line).toBe(3 + 91);
});

test('a method passes `this` on without copying it', () => {
  const members = `field int x;
method void shift() { let x = x + 1; if (x > 9) { do Output.printInt(x); do Output.println(); } return; }
method void twice() { do shift(); do shift(); do Output.printInt(x); return; }`;
  const body = 'do Main.use(a); do Main.use(a + 1);';
  const use = 'function void use(Main m) { do m.twice(); do Output.println(); do m.twice(); return; }';
  const { assembly } = smallest(body, members + use);
  const [, twice] = /\(Main\.twice\)([^]*?)Output\.printInt/.exec(assembly);
  const instructions = twice.split(/\s*\n\s*/).filter((line) => /^[^/(]/.test(line));
  // It keeps its return address, and the second call is chained to the first.
  expect(instructions.slice(3).join(' ')).toBe('D=A @Main.shift 0;JMP @Main.shift D=D+1;JMP');
});
