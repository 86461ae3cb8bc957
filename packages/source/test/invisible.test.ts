import { assembleFile, parseHackFile } from '@n2t/hack';
import { compile } from '@n2t/frontend';
import { parseVm } from '@n2t/vm';
import { brief } from '#test/sources';
import { Report, SourceFile } from '../src';

function readVm(file, options) {
  const report = new Report();
  return report.finish(parseVm(file, report, options));
}

describe.each([
  ['A.asm', '@1\n', assembleFile],
  ['A.hack', '0000000000000001\n', parseHackFile],
  ['A.vm', 'add\n', readVm],
  ['A.jack', 'class A { }\n', (file, options) => compile([file], options)],
])('%s', (name, text, read) => {
  test.each([
    ['a byte-order mark', Buffer.from(`\uFEFF${text}`)],
    ['UTF-16', Buffer.from(`\uFEFF${text}`, 'utf16le')],
  ])('with %s is refused only with --official', (what, bytes) => {
    const file = new SourceFile(name, bytes);
    expect(brief(read(file, {}))).toEqual([]);
    expect(brief(read(file, { official: true }))).toEqual([
      expect.stringContaining(`${name}:1:1: error: the Java suite refuses ${what}`),
    ]);
  });
});

test('a no-break space is refused on its line, unless it is in a comment', () => {
  const file = new SourceFile('A.asm', '@1 // \u00A0\r\n\u00A0@2\r\n');
  expect(brief(assembleFile(file, { official: true }))).toEqual([
    expect.stringContaining('A.asm:2:1: error: the Java suite refuses the invisible character U+00A0'),
  ]);
});
