import { closest, forEachLine, MAX_DIAGNOSTICS, renderDiagnostic, Report, SourceFile } from '../src';

const TEXT = 'push constant 1 // café\nadd\n';
const utf16be = (text) => Buffer.from(text, 'utf16le').swap16();
const utf32le = (text) => Buffer.from(Uint32Array.from(text, (character) => character.codePointAt(0)).buffer);

test.each([
  ['UTF-8', Buffer.from(TEXT)],
  ['UTF-8 with a mark', Buffer.from(`\uFEFF${TEXT}`)],
  ['UTF-16LE with a mark', Buffer.from(`\uFEFF${TEXT}`, 'utf16le')],
  ['UTF-16BE with a mark', utf16be(`\uFEFF${TEXT}`)],
  ['UTF-16LE', Buffer.from(TEXT, 'utf16le')],
  ['UTF-16BE', utf16be(TEXT)],
  ['UTF-32', utf32le(`\uFEFF${TEXT}`)],
  ['Latin-1', Buffer.from(TEXT, 'latin1')],
  ['Latin-1 with no-break spaces', Buffer.from(TEXT.replaceAll(' ', '\xA0'), 'latin1')],
  ['UTF-8 with no-break spaces', Buffer.from(TEXT.replaceAll(' ', '\xA0'))],
  ['CRLF', Buffer.from(TEXT.replaceAll('\n', '\r\n'))],
  ['CRLF converted twice', Buffer.from(TEXT.replaceAll('\n', '\r\r\n'))],
  ['CR', Buffer.from(TEXT.replaceAll('\n', '\r'))],
  ['a final Ctrl-Z', Buffer.from(`${TEXT}\x1A`)],
])('reads %s', (_, bytes) => {
  expect(new SourceFile('a.vm', bytes).text).toBe(TEXT);
});

test('a comment in a code page does not spoil UTF-8 on other lines', () => {
  const bytes = Buffer.concat([Buffer.from('// \xE9\n', 'latin1'), Buffer.from('label\xA0é')]);
  expect(new SourceFile('a.vm', bytes).text).toBe('// é\nlabel é');
});

function wordsOf(text, report = new Report()) {
  const lines = [];
  forEachLine(new SourceFile('a.vm', text), report, (words) => lines.push(words.map((word) => word.text)));
  return lines;
}

test('lines are words without comments', () => {
  expect(wordsOf('a\tb// c\n\n/* d\ne */ f /* g */ h/i\n// \u2028 j\nk')).toEqual([
    ['a', 'b'],
    ['f', 'h/i'],
    ['k'],
  ]);
});

test.each([
  ['a /* b', 'this comment is never closed'],
  ['\x7FELF\0\0\0\x01', 'this is not a text file: it holds a zero byte'],
  ['\n'.repeat(500_001), 'the file is longer than the limit of 500,000 lines'],
  ['a/'.repeat(100_001), 'this line is longer than the limit of 200,000 characters'],
])('unreadable file %# is one error', (text, message) => {
  const report = new Report();
  wordsOf(text, report);
  expect(report.finish().diagnostics.map((each) => each.message)).toEqual([message]);
});

test('a diagnostic says where, what, and what to do', () => {
  const file = new SourceFile('Main.vm', '// one\n\tcall Memory.dealloc 1\n');
  const diagnostic = {
    severity: 'error',
    at: file.span(13, 27),
    message: 'no function named Memory.dealloc',
    help: 'did you mean Memory.deAlloc?',
  };
  expect(renderDiagnostic(diagnostic).split('\n')).toEqual([
    'Main.vm:2:7: error: no function named Memory.dealloc',
    '  2 |     call Memory.dealloc 1',
    '    |          ^^^^^^^^^^^^^^',
    '  help: did you mean Memory.deAlloc?',
  ]);
});

test('a very long line is shown in part, and cannot steer the terminal', () => {
  const file = new SourceFile('a.vm', `${'x'.repeat(5000)}\x1B[2J${'y'.repeat(5000)}`);
  const [, excerpt, carets] = renderDiagnostic({
    severity: 'error',
    at: file.span(5000, 5001),
    message: 'odd',
  }).split('\n');
  expect(excerpt.length).toBeLessThan(140);
  expect(excerpt[carets.indexOf('^')]).toBe('\uFFFD');
});

test('a report stops growing at its limit, and says so', () => {
  const report = new Report();
  for (let count = 0; count < 3 * MAX_DIAGNOSTICS; count++) report.error('a.vm', 'wrong');
  const { diagnostics } = report.finish();
  expect(diagnostics).toHaveLength(MAX_DIAGNOSTICS + 1);
  expect(diagnostics.at(-1).message).toBe('more than 1000 errors; the rest are not shown');
});

test.each([
  ['PUSH', 'push'],
  ['psuh', 'push'],
  ['retrun', 'return'],
  ['xyz', undefined],
])('%s suggests %s', (word, suggestion) => {
  expect(closest(word, ['pop', 'push', 'return'])).toBe(suggestion);
});
