import { compile, run } from 'n2t';

const java = (body) => ({
  'A.java': `class A { public static void main(String[] args) { int x = 2999, y;\n${body} } }`,
});

test('a binary + or - before a bracket is no extra level', () => {
  const sum = `${'(x+'.repeat(190)}1${')'.repeat(190)}`;
  const main = `class Main { function void main() { var int x; let x = 2; do Output.printInt(${sum}); return; } }`;
  expect(run({ 'Main.jack': main }).text).toBe('381');
});

test('a run of else-ifs may be of any length', () => {
  const arms = Array.from({ length: 3000 }, (_, index) => `if (x == ${index}) y = ${index * 2}; else\n`).join(
    '',
  );
  expect(run(java(`${arms} y = -1; System.out.print(y);`), { engine: 'vm' }).text).toBe('5998');
  expect(() => compile(java(`${arms} if (x < 0) y = -1; System.out.print(y);`))).toThrow(
    'y may not have a value yet',
  );
});

test.each(['x = ', 'x += ', 'x > 0 ? 1 : '])(
  'a run of "%s" may be 500 long, and a longer one is refused at once',
  (link) => {
    expect(Object.keys(compile(java(`y = ${link.repeat(500)}1;`)).files)).toContain('A.vm');
    expect(() => compile(java(`y = ${`${link}\n`.repeat(50_000)}1;`))).toThrow(
      'nested deeper than the limit of 600',
    );
  },
);
