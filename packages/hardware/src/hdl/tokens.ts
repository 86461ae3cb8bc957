import { BLANKS_AND_COMMENTS, readTokens, type Report, type SourceFile } from '@n2t/source';
import moo from 'moo';
import type { Name } from './syntax';

export interface Token extends Name {
  readonly type: string;
  /** What nearley reads. */
  readonly value: string;
}

const lexer = moo.compile({
  ...BLANKS_AND_COMMENTS,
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
  return readTokens(file, report, { lexer, noun: 'chip' }, ({ type, text, span }) => ({
    type,
    text: text.normalize(),
    value: text,
    span,
  }));
}
