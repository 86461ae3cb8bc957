// Each expected verdict is what the Java suite 2.5 gave.
import { Report, SourceFile } from '@n2t/source';
import { brief } from '#test/sources';
import { link, parseVm } from '../src';

function load(body, official = true) {
  const report = new Report();
  const file = parseVm(new SourceFile('A.vm', `function A.f 0\n${body}`), report, { official });
  return report.finish(report.take(link([file], { official })));
}

test.each([
  ' label L\ngoto L',
  'label\tL\ngoto L',
  '/* c */ label L\ngoto L',
  'call A.g 0\nreturn\n function A.g 0\nreturn',
  'return\n function A.g 0\nlabel L\ngoto L',
  'return\ncall A.missing 0',
  'push/* c */constant 1',
  'label L\ngoto-table 0 L',
])('%j is refused only with --official', (body) => {
  expect(load(body, false).value).toBeDefined();
  expect(brief(load(body))).toEqual([expect.stringMatching(/error: .*the Java suite refuses/)]);
});

test.each([
  ' label L\nreturn',
  'label  L\n\tgoto\tL',
  '/* c */label L\ngoto L',
  '/*\nc */label L/* c */\ngoto L',
  'return\n function A.g 0\nreturn',
])('%j is accepted', (body) => {
  expect(brief(load(body))).toEqual([]);
});

test.each(['label L\nlabel L\ngoto L', 'return 1', 'push pointer 2'])(
  '%j is an error that names --official, and with it a warning',
  (body) => {
    expect(brief(load(body, false))).toEqual([expect.stringMatching(/error: .*--official/)]);
    expect(brief(load(body))).toEqual([expect.stringMatching(/warning: .*the Java suite/)]);
  },
);

test('of two labels the last that the Java suite sees counts', () => {
  const target = (body) => load(body).value.routines[0].labels.get('L');
  expect(target('label L\nlabel L\ngoto L')).toBe(2);
  expect(target('label L\n label L\ngoto L')).toBe(1);
});
