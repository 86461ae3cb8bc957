import moo from 'moo';
import { checkIsText } from './limits';
import type { Report } from './diagnostic';
import type { SourceFile, Span } from './source-file';

/** A run of characters between blanks. */
export interface Word {
  readonly text: string;
  readonly offset: number;
}

const lexer = moo.compile({
  newline: { match: /[ \t]*(?:\/\/[^\n]*)?\n/, lineBreaks: true },
  blank: /[ \t]+|\/\/[^\n]*/,
  comment: { match: /\/\*[^]*?\*\//, lineBreaks: true },
  unclosed: { match: /\/\*[^]*/, lineBreaks: true },
  word: /[^ \t\n][^ \t\n/]*(?:\/(?![/*])[^ \t\n/]*)*/,
});

/** Visits the words of each line that has any, less both kinds of comment: all that `.vm` and `.asm` need. */
export function forEachLine(file: SourceFile, report: Report, visit: (words: Word[]) => void): void {
  if (!checkIsText(file, report)) return;
  const tokens = lexer.reset(file.text);
  let words: Word[] = [];
  for (let token = tokens.next(); token; token = tokens.next()) {
    if (token.type === 'word') {
      words.push(token);
    } else if (token.type === 'unclosed') {
      report.error(file.span(token.offset, token.offset + 2), 'this comment is never closed', {
        help: 'end it with */',
      });
    } else if (token.lineBreaks > 0 && words.length > 0) {
      visit(words);
      words = [];
      if (report.full) return;
    }
  }
  if (words.length > 0) visit(words);
}

export function spanOfWords(file: SourceFile, first: Word, last: Word = first): Span {
  return file.span(first.offset, last.offset + last.text.length);
}
