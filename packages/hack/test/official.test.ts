// Each expected result is what the Java suite 2.5 gave.
import { SourceFile } from '@n2t/source';
import { brief } from '#test/sources';
import { assembleFile, parseHackFile } from '../src';

const assemble = (text, official = true) => assembleFile(new SourceFile('a.asm', text), { official });

test.each([
  ['(A)\n@1\n(A)\n@A', [1, 1]],
  ['@32768\n@x\n@32768', [16, 17, 16]],
  ['@65535\n(65535)', [1]],
  ['@-32769', [16]],
  ['@-1', [65535]],
  ['D=M[-1]', [65535, 64528]],
  ['0,JMP', [60039]],
  ['0\tJMP', [60032]],
  ['D=A\tJMP', [60439]],
  ['@#', [16]],
])('%j is an error that names --official, and with it a warning', (text, words) => {
  expect(brief(assemble(text, false))[0]).toMatch(/error: .*--official/);
  expect([...assemble(text).value.words]).toEqual(words);
  expect(brief(assemble(text))[0]).toMatch(/warning: .*the Java suite/);
});

test.each([
  ['DM=1', 'write MD=1'],
  ['ADM=1', 'write AMD=1'],
  ['D=D\t+1', 'write D=D+1'],
  ['@a\tb', 'write @ab'],
  ['(A) @1', 'put each instruction or label on a line of its own'],
  ['@1 /* c */', 'start each line of the comment with //'],
  ['/*\n@2\n*/\n@1', 'start each line of the comment with //'],
])('%j is refused only with --official', (text, help) => {
  expect(brief(assemble(text, false))).toEqual([]);
  expect(assemble(text).diagnostics).toMatchObject([
    { severity: 'error', message: expect.stringContaining('the Java suite refuses'), help },
  ]);
});

test('what both accept gives the same words and no warning', () => {
  const text = '\t@+5 //* c\nD\t=\tA\n(\tL\t)\nD = M [ x ] + 1\n=D\nD=NOTD;\n@a b\n0\t;\tJMP // /* c';
  expect(assemble(text).value.words).toEqual(assemble(text, false).value.words);
  expect(brief(assemble(text))).toEqual(brief(assemble(text, false)));
});

test('a .hack file may have no blanks', () => {
  const file = new SourceFile('a.hack', '0000000000000001 \n');
  expect(brief(parseHackFile(file))).toEqual([]);
  expect(brief(parseHackFile(file, { official: true }))).toEqual([
    'a.hack:1:17: error: the Java suite refuses blanks in a .hack file [write only the sixteen binary digits on each line]',
  ]);
});
