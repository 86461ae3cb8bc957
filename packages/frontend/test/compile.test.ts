import { Report, SourceFile } from '@n2t/source';
import { compileSources } from '@n2t/toolchain';
import { compile, run } from 'n2t';
import { damage, forSeeds } from '#test/random';
import { brief } from '#test/sources';
import { analyse } from '../src';
import { parseTokens } from '../src/syntax/jack/parse';
import { tokenise } from '../src/syntax/jack/tokens';
import { randomJack } from '#test/random-jack';

const inMain = (body, members = '') =>
  `class Main { ${members}\nfunction void main() { var int a, b; var Array v;\n${body}\nreturn; } }`;
const check = (text, strict) =>
  brief(compileSources([new SourceFile('Main.jack', text)], [], { strict })).map((line) =>
    line.replace('Main.jack:', ''),
  );
const codeOf = (body, members) =>
  compile({ 'Main.jack': inMain(body, members) })
    .files['Main.vm'].split('\n')
    .slice(1, -3)
    .join('; ')
    .replaceAll('push constant ', '');

describe('the code is the official compiler’s', () => {
  test.each([
    ['let a = 1 + 2 * 3;', '1; 2; add; 3; call Math.multiply 2; pop local 0'],
    [
      'let v[a] = v[1];',
      'push local 0; push local 2; add; 1; push local 2; add; pop pointer 1; push that 0; pop temp 0; pop pointer 1; push temp 0; pop that 0',
    ],
    ['let a = -~true; let b = 1.9;', '0; not; not; neg; pop local 0; 1; pop local 1'],
    [
      'if (a) {} else {}',
      'push local 0; if-goto IF_TRUE0; goto IF_FALSE0; label IF_TRUE0; goto IF_END0; label IF_FALSE0; label IF_END0',
    ],
    [
      'while (a) {}',
      'label WHILE_EXP0; push local 0; not; if-goto WHILE_END0; goto WHILE_EXP0; label WHILE_END0',
    ],
    ['do v.dispose();', 'push local 2; call Array.dispose 1; pop temp 0'],
  ])('%s', (body, code) => expect(codeOf(body)).toBe(code));

  test('strings have backslash escapes', () => {
    expect(codeOf(String.raw`let a = "\n\"\101\400\]";`).replaceAll('; call String.appendChar 2', '')).toBe(
      '6; call String.new 1; 10; 34; 65; 32; 48; 93; pop local 0',
    );
  });

  test('what real programs do compiles without a word', () => {
    expect(check(inMain('let a[1] = v + 2; let flag = a & 1; let v = 16384;', 'static bool flag;'))).toEqual(
      [],
    );
  });
});

describe('syntax errors', () => {
  test.each([
    ['let a = 1\nlet b = 2;', '3:10: error: expected ; here'],
    [
      'a = 1;',
      '3:1: error: expected a statement (let, do, if, while or return) or }, not a [an assignment starts with let]',
    ],
    [
      'Main.main();',
      '3:1: error: expected a statement (let, do, if, while or return) or }, not Main [a call starts with do]',
    ],
    [
      'let a = 1; var int c;',
      '3:12: error: expected a statement (let, do, if, while or return) or }, not var [declare variables before the first statement of the subroutine]',
    ],
    ['let a = (1 + 2;', '3:15: error: expected ), not ;'],
    ['let a = 1 + ;', '3:13: error: expected an expression, not ;'],
    ['if (a) return;', '3:8: error: expected {, not return [Jack needs braces, even around one statement]'],
    ['while (a b) { let a = 1; }', '3:10: error: expected ), not b'],
    ['let class = 1;', '3:5: error: expected a name, not class [class is a keyword]'],
    ['if (a) {', '1:12: error: this { is never closed'],
    [`let a = ${'('.repeat(5000)}`, '3:207: error: this is nested deeper than the limit of 200'],
    [`let a = ${'-'.repeat(5000)}1;`, '3:207: error: this is nested deeper than the limit of 200'],
  ])('case %#', (body, error) => expect(check(inMain(body))).toEqual([error]));

  test('several come in one run', () => {
    expect(
      check(inMain('let = 1;\nlet a = 2;\nif (a) { do 3; }\nlet b 4;')).map((line) => line.split(':')[0]),
    ).toEqual(['3', '5', '6']);
  });
});

test('all other mistakes come in one run', () => {
  const members =
    'field int size; method int area() { if (size) { return 1; } } function int f(int x) { return; }';
  const body = [
    'let c = size;',
    'if (a <= b) {} else if (a) {} else {}',
    'let a = -32768;',
    'do Output.printString(“hi”)',
    'do Main.area(); do f(1); do Main.f(); do Main.mian();',
    'do Output.printInt(1, 2); do Ouput.println();',
  ];
  expect(check(inMain(body.join('\n'), members))).toEqual([
    '1:74: error: area can reach its end without a return [end it with return …;]',
    '1:100: error: f must return int',
    '3:5: error: no variable named c [declare it with var]',
    '3:9: error: size is a field, and a function has no object to find it in [make the function a method, or the field a static]',
    '4:7: error: Jack has no <= [write a <= b as ~(a > b)]',
    '4:16: error: Jack has no else if [write else { if (…) { … } }]',
    '5:10: error: a number can be at most 32767 [write -32768 as ~32767, or as (-32767 - 1)]',
    '6:23: error: these are typographic quotes [write the plain " at both ends]',
    '6:28: error: expected ; here',
    '7:9: error: Main.area is a method, and is called without an object [call it on one, as in object.area(…) (--official compiles it as it stands, as the Java suite does)]',
    '7:20: error: Main.f is a function, and is called as a method [write Main.f(…)]',
    '7:29: error: Main.f takes 1 argument, not 0 [it is function int f(int x) (--official compiles it as it stands, as the Java suite does)]',
    '7:47: error: Main has no subroutine named mian [did you mean main? (--official compiles it as it stands, as the Java suite does)]',
    '8:4: warning: Output.printInt takes 1 argument, not 2 [it is function void printInt(int i)]',
    '8:30: warning: no class or variable named Ouput [did you mean Output?]',
  ]);
});

test('a class must be named as its file is', () => {
  expect(check('class Mian {}')).toEqual([
    expect.stringContaining('1:7: error: class Mian is in a file named Main.jack'),
  ]);
});

describe('--strict', () => {
  test.each([
    ['let a = true;', 'error: the value for a must be int, and this is boolean'],
    ['do Output.printString(5);', 'error: argument 1 of printString must be String, and this is int'],
    ['let a = Output.println();', 'error: the value for a must be int, and this is void'],
    ['let a = a[0];', 'error: only an Array can be indexed'],
    ['do Output.println(1);', 'error: Output.println takes 0 arguments, not 1'],
    ['let a = a + b * 2;', 'warning: Jack works from left to right, so + is done before *'],
    [
      'while (a & 4) {}',
      'warning: this condition is int, not boolean, and while goes on only if it is exactly -1',
    ],
    [
      'while (a > 0) { do Output.printString("x"); }',
      'warning: this string takes new memory on each trip of the loop',
    ],
  ])('%s', (body, complaint) => {
    expect(check(inMain(body), true)).toEqual([expect.stringContaining(complaint)]);
    expect(check(inMain(body)).filter((line) => line.includes('error'))).toEqual([]);
  });

  test('what the book allows passes', () => {
    expect(
      check(
        inMain(
          'let v = 8000; let v[a] = "s"; let a = a * b + v[0]; do Output.printChar(65); if (~(v = null) & v[1]) {}',
        ),
        true,
      ),
    ).toEqual([]);
  });
});

test('--xml only parses', () => {
  expect(
    analyse(new SourceFile('A.jack', 'class B { function int f() { do g("<"); } }')).value.tree,
  ).toContain('<stringConstant> &lt; </stringConstant>');
});

test('a very long sum does not exhaust the JavaScript stack', () => {
  const text = inMain(`let a = 0${'\n+ 1'.repeat(15_000)}; do Output.printInt(a);`);
  expect(run({ 'Main.jack': text }, { engine: 'vm' }).text).toBe('15000');
  expect(analyse(new SourceFile('Main.jack', text)).diagnostics).toEqual([]);
});

test('no input has two parses, and a damaged one gives code or an error with a place', () => {
  forSeeds(150, (random) => {
    const whole = randomJack(random, 2)['Main.jack'];
    for (const text of [whole, damage(whole, random)]) {
      const source = new SourceFile('Main.jack', text);
      const report = new Report();
      expect(parseTokens(tokenise(source, report), report).length).toBeLessThanOrEqual(1);
      const outcome = compileSources([source], []);
      expect(brief(outcome).some((line) => /^Main\.jack:\d+:\d+: error/.test(line))).toBe(
        outcome.value === undefined,
      );
      if (text === whole) expect(outcome.value).toBeDefined();
    }
  });
});
