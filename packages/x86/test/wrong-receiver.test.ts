// A Jack variable can hold anything, so a call through a table checks its object, on Hack and on x86 alike.
import { compileSources } from '@n2t/toolchain';
import { run } from 'n2t';
import { brief } from '#test/sources';
import { describeEachTarget, runNative, sourcesOf } from './native';

const made = (name, rest, body) =>
  `class ${name} ${rest} { constructor ${name} new() { return this; } ${body} }`;
const CLASSES = {
  'I.jack': 'interface I { method int i(); }',
  'J.jack': 'interface J extends I { method int j(); }',
  'A.jack': made('A', '', 'method int a() { return 1; }'),
  'B.jack': made(
    'B',
    'extends A implements J',
    'method int b(int x) { return 2; } method int i() { return 3; } method int j() { return 4; }',
  ),
  'C.jack': made('C', 'extends A', 'method int a() { return 5; } method int c() { return 6; }'),
  'D.jack': made('D', 'extends A implements I', 'method int i() { return 7; }'),
  'E.jack': made('E', 'extends B', 'method int b(int x) { return 8; }'),
  'Never.jack': made('Never', 'extends A', 'method int n() { return 9; }'),
  'Point.jack': 'class Point { field int x; constructor Point new(int a) { let x = a; return this; } }',
};
const programOf = (body, members = '') => ({
  ...CLASSES,
  'Main.jack': `class Main { function void main() { var Array v; var A a; var B b; var C c; var I i; var J j; var Never n;
    let v = Array.new(1); do A.new(); do B.new(); do C.new(); do D.new(); do E.new();
    ${body}
    return; } ${members} }`,
});

/** The last is what is printed, if the call is right. */
const CASES = [
  ['a parent', 'let v[0] = A.new(); let b = v[0]; do b.b(1);'],
  ['a sibling', 'let v[0] = C.new(); let b = v[0]; do b.b(1);'],
  ['a parent, where there is one target', 'let v[0] = A.new(); let c = v[0]; do c.c();'],
  ['a class between two that have the method', 'let v[0] = C.new(); let i = v[0]; do i.i();'],
  ['a wider interface, where there is one target', 'let v[0] = D.new(); let j = v[0]; do j.j();'],
  ['a class of which there are no objects', 'let v[0] = A.new(); let n = v[0]; do n.n();'],
  ['a classic object', 'let v[0] = Point.new(2); let b = v[0]; do b.b(1);'],
  ['an inherited method', 'let v[0] = C.new(); let b = v[0]; do Output.printInt(b.a());', '5'],
  [
    'an interface that it has after all',
    'let v[0] = D.new(); let j = v[0]; let i = j; do Output.printInt(i.i());',
    '7',
  ],
];

describe.each([{ engine: 'vm' }, { level: 0 }, { level: 2 }, { level: 1, portable: true }])(
  'with %j',
  (options) => {
    test.each(CASES.map(([name, body, text]) => ({ name, body, text })))('$name', ({ body, text }) => {
      const result = run(programOf(body), options);
      expect(result.text).toBe(text ?? '');
      if (text) expect(result).toHaveHalted();
      else
        expect(result.diagnostics.at(-1)).toMatchObject({
          line: 3,
          message: expect.stringContaining('bad cast'),
        });
    });
  },
);

describeEachTarget((target) => {
  test.each(CASES.map(([name, body, text]) => ({ name, body, text })))('$name', ({ body, text }) => {
    expect(runNative(programOf(body), { target })).toMatchObject(
      text
        ? { status: 0, stdout: text }
        : { status: 1, stderr: expect.stringMatching(/Main.jack:3:.*bad cast/) },
    );
  });
});

describe('the compiler', () => {
  const warnings = (body, members) => brief(compileSources(sourcesOf(programOf(body, members)), []));
  const CAST = '[if it is sure to be B, write as B after it, which checks that]';

  test('warns of a downcast by assignment, argument or return', () => {
    expect(warnings('let b = a; do Main.f(i);', 'function B f(B x) { return A.new(); }')).toEqual([
      `Main.jack:3:13: warning: the value for b must be B, and this is A ${CAST}`,
      `Main.jack:3:26: warning: argument 1 of f must be B, and this is I ${CAST}`,
      `Main.jack:4:42: warning: the result of f must be B, and this is A ${CAST}`,
    ]);
  });

  test('suggests no cast that cannot pass', () => {
    expect(warnings('let b = c;')).toEqual([
      'Main.jack:3:13: warning: the value for b must be B, and this is C',
    ]);
  });

  test('says nothing of upcasts, casts, null, elements and classic classes', () => {
    const body =
      'let a = b; let i = j; let b = a as B; let b = null; let b = v[0]; let v = b; do Main.f("p");';
    expect(warnings(body, 'function void f(Point p) { return; }')).toEqual([]);
  });
});
