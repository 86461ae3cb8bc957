import { SourceFile } from '@n2t/source';
import { printVm } from '@n2t/vm';
import { brief } from '#test/sources';
import { compile } from '../src';

const BOX = 'class Box { method int get() { return 4; } function int one(int a) { return 1; } }';
const build = (statement, official, box = BOX) =>
  compile(
    [
      new SourceFile('Main.jack', `class Main { function void main() { var Box b; ${statement} return; } }`),
      new SourceFile('Box.jack', box),
    ],
    { official },
  );

test.each([
  ['do Box.get(b);', 'push local 0\ncall Box.get 1'],
  ['do b.one();', 'push local 0\ncall Box.one 1'],
  ['do b.get(1);', 'push local 0\npush constant 1\ncall Box.get 2'],
  ['do Box.missing();', 'call Box.missing 0'],
])('%s compiles as the official compiler has it, with a warning', (statement, code) => {
  expect(brief(build(statement, false))).toEqual([expect.stringMatching(/error: .*--official/)]);
  const outcome = build(statement, true);
  expect(brief(outcome)).toEqual([expect.stringContaining('warning: Box')]);
  expect(printVm(outcome.value[0])).toContain(`function Main.main 1\n${code}\npop temp 0`);
});

test('a bare call in a function stays an error', () => {
  expect(brief(build('do main();', true))).toEqual([expect.stringMatching(/error: Main.main is a function/)]);
  expect(brief(build('do main();', false)).join()).not.toContain('--official');
});

test('inheritance is refused', () => {
  expect(brief(build('', true, 'class Box extends Object { }'))).toEqual([
    'Box.jack:1:19: error: the Java suite refuses inheritance and interfaces [leave out --official]',
  ]);
});
