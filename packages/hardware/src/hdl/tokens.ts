import { checkIsText, grouped, type Report, type SourceFile } from '@n2t/source';
import moo from 'moo';
import type { Name } from './syntax';

export interface Token extends Name {
  readonly type: string;
  /** What nearley reads. */
  readonly value: string;
}

const MAX_TOKENS = 300_000;

const lexer = moo.compile({
  blank: { match: /\s+/, lineBreaks: true },
  // The Java simulator takes a lone slash for the start of a comment too.
  comment: [{ match: /\/\*[^]*?\*\//, lineBreaks: true }, { match: /\/(?!\*)[^\n]*/ }],
  unclosedComment: { match: /\/\*[^]*/, lineBreaks: true },
  number: /-?\d+(?![\w])/,
  sign: ['..', '{', '}', '(', ')', '[', ']', ',', ';', ':', '='],
  // To the Java simulator, a hyphen, a dot and even a stray ] are letters.
  name: {
    match: /[A-Za-z_\u00c0-\u1fff\u3040-\ud7ff][-.\]\w\u00c0-\u1fff\u3040-\ud7ff]*/,
    type: moo.keywords({ keyword: ['CHIP', 'IN', 'OUT', 'PARTS', 'BUILTIN', 'CLOCKED'] }),
  },
  other: { match: /\w+|[^]/, lineBreaks: true },
});

export function tokenise(file: SourceFile, report: Report): Token[] {
  const tokens: Token[] = [];
  if (!checkIsText(file, report)) return tokens;
  for (const { type = '', text, offset } of lexer.reset(file.text)) {
    const span = file.span(offset, offset + text.length);
    if (tokens.length === MAX_TOKENS) {
      report.error(span, `the chip is longer than the limit of ${grouped(MAX_TOKENS)} tokens`);
      return [];
    }
    if (type === 'unclosedComment')
      report.error(file.span(offset, offset + 2), 'this comment is never closed', { help: 'end it with */' });
    else if (type !== 'blank' && type !== 'comment')
      tokens.push({ type, text: text.normalize(), value: text, span });
  }
  return tokens;
}
