import { OS_CLASSES } from '@n2t/os';
import { SourceFile } from '@n2t/source';
import { translateSources } from '@n2t/toolchain';
import { brief, lines } from '#test/sources';
import { OS_ARGUMENT_COUNTS, OS_METHOD } from '../src/os-api';

function warnings(files) {
  const sources = Object.entries(files).map(
    ([name, text]) => new SourceFile(name, name.endsWith('.vm') ? lines(text) : text),
  );
  return brief(translateSources(sources, { level: 1 })).filter((line) => !line.startsWith('note'));
}
const jack = (body) => `class Main { function void main() { ${body} return; } }`;

test('the counts are those of the bundled OS, less its own helpers', () => {
  const subroutines = OS_CLASSES.flatMap(({ name: owner, subroutines }) =>
    subroutines.map((each) => ({ ...each, name: `${owner}.${each.name}` })),
  ).filter(({ name }) => !['String.appendDigit', 'String.appendToNumber'].includes(name));
  expect(OS_ARGUMENT_COUNTS).toEqual(
    new Map(
      subroutines.map(({ name, kind, parameters }) => [name, parameters.length + Number(kind === 'method')]),
    ),
  );
  expect(subroutines.filter(({ name }) => OS_METHOD.test(name))).toEqual(
    subroutines.filter(({ kind }) => kind === 'method'),
  );
});

test('a local that is not declared, once a function', () => {
  expect(warnings({ 'F.vm': 'function F.f 1; push local 0; pop local 1; push local 2; return' })).toEqual([
    'F.vm:3:1: warning: no local 1 is declared: F.f has 1 local [write function F.f 3]',
  ]);
});

describe('an argument that is not passed', () => {
  const callee = 'function F.g 0; push argument 1; return';

  test('is blamed on the function if no call passes it', () => {
    expect(warnings({ 'F.vm': `${callee}; function F.f 0; call F.g 1; call F.g 1; return` })).toEqual([
      'F.vm:2:1: warning: no argument 1 is passed to F.g',
    ]);
  });

  test('is blamed on the call if another passes it', () => {
    expect(warnings({ 'F.vm': `${callee}; function F.f 0; call F.g 2; call F.g 1; return` })).toEqual([
      'F.vm:6:1: warning: F.g uses argument 1, and this call passes 1 argument',
    ]);
  });

  test.each(['Main.main', 'Sys.init'])('is found in %s, which is given none', (name) => {
    expect(warnings({ 'F.vm': `function ${name} 0; push argument 0; return` })).toEqual([
      `F.vm:2:1: warning: no argument 0 is passed to ${name}`,
    ]);
  });
});

describe('a wrong count in a call to the OS', () => {
  const own = 'function Math.abs 0; push argument 0; return';

  test('is found with the bundled OS, and with the program’s own', () => {
    expect(warnings({ 'Main.vm': 'function Main.main 0; call String.appendChar 1; return' })).toEqual([
      'Main.vm:2:1: warning: String.appendChar takes 2 arguments, not 1 [it is a method, so its object is the first argument]',
    ]);
    expect(warnings({ 'F.vm': 'function F.f 0; call Math.abs 2; return', 'Math.vm': own })).toEqual([
      'F.vm:2:1: warning: Math.abs takes 1 argument, not 2',
    ]);
  });

  test('is reported once for Jack, whether or not the compiler can see the class', () => {
    const once = [expect.stringContaining('Array.new takes 1 argument, not 2')];
    const main = jack('do Array.new(1, 2);');
    expect(warnings({ 'Main.jack': main })).toEqual(once);
    expect(warnings({ 'Main.jack': main, 'Array.vm': own.replace('Math.abs', 'Array.new') })).toEqual(once);
  });
});

test.each([
  ['code outside functions', { 'F.vm': 'push local 5; pop argument 3' }],
  ['a function that nothing calls', { 'F.vm': 'function F.f 0; push argument 1; return' }],
  ['an argument that is not used', { 'F.vm': 'function F.f 0; call F.f 3; return' }],
  [
    'a class of the program’s own with other parameters than the OS’s',
    {
      'F.vm': 'function F.f 0; call Math.max 3; return',
      'Math.vm': 'function Math.max 0; push argument 2; return',
    },
  ],
])('nothing is said of %s', (_, files) => {
  expect(warnings(files)).toEqual([]);
});
