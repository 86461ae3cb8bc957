import { analyse } from '@n2t/frontend';
import { SourceFile } from '@n2t/source';
import { verifyAnalyzer } from '@n2t/verify';

const { tree, tokens, spans } = analyse(
  new SourceFile(
    'Main.jack',
    `class Main {
  function void main() {
    var int done;
    let done = -1 < 2;
    do Output.printString("a b");
    return;
  }
}`,
  ),
).value;

const verdictOn = (text) => verifyAnalyzer(tree, spans, new SourceFile('Main.xml', text));
const summaryOf = ({ severity, at, help }) => [severity, at.file.positionAt(at.start).line, help];

test('blanks do not count', () => {
  expect(
    verdictOn(
      tree
        .replace(/^ +/gm, '\t')
        .replace(/> (\S+) </g, '>$1<')
        .replaceAll('\n', '\r\n'),
    ),
  ).toEqual([]);
});

test.each([
  ['&lt;', '<', 4, 'write <, > and & as'],
  ['&lt;', '&amp;lt;', 4, 'escaped twice'],
  ['a b', '"a b"', 5, 'without its quotes'],
  [/integerConstant/g, 'intConstant', 4, 'the tag is spelt integerConstant'],
  ['<keyword> int </keyword>', '<identifier> int </identifier>', 3, 'int is tagged keyword'],
  ['<identifier> done </identifier>', '<keyword> do </keyword>', 3, 'a whole word'],
  [/ *<\/?parameterList>\n/g, '', 2, 'even if it is empty'],
  ['<letStatement>', '<statement>\n<letStatement>', 4, 'no <statement> element'],
  [/<term>\n(.* 1 .*)\n.*/, '$1', 4, 'a term of its own'],
  [/(.*;.*)\n(.*<\/varDec>)/, '$2\n$1', 3, 'this symbol still belongs inside <varDec>'],
  [/(.*<\/parameterList>)\n(.*)/, '$2\n$1', 2, '<parameterList> ends before this symbol'],
  [/<returnStatement>.*/s, '', 6, 'the output file is closed'],
  [/.*/s, tokens, 1, 'this file is for the parse tree'],
  [/.*/s, '', 1, 'the output file is closed'],
])('mistake %# is placed and explained: %s', (right, wrong, line, cause) => {
  expect(verdictOn(tree.replace(right, wrong)).map(summaryOf)).toEqual([
    ['error', line, expect.stringContaining(cause)],
  ]);
});

test('anything after the class fails', () => {
  expect(verdictOn(tree + tree).map(summaryOf)).toEqual([['error', 8, undefined]]);
});

test('with official, line breaks count', () => {
  const output = new SourceFile('Main.xml', `\n${tree}`);
  expect(verifyAnalyzer(tree, spans, output, true)).toMatchObject([{ severity: 'error' }]);
});

test('what the course would refuse or miss in a right tree is a warning', () => {
  expect(verdictOn(tree.replace(/<parameterList>\s*/, '<parameterList>')).map(summaryOf)).toEqual([
    ['warning', 2, expect.stringContaining('a line of its own')],
  ]);
  expect(verdictOn(tree.replace('a b', 'ab')).map(summaryOf)).toEqual([
    ['warning', 5, expect.stringContaining('a compiler has to keep them')],
  ]);
});
