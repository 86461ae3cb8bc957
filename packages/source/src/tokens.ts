// The lexing that HDL and test scripts share, as they do in the Java suite.
import type { Report } from './diagnostic';
import { checkIsText } from './limits';
import type { SourceFile, Span } from './source-file';
import { grouped } from './wording';

export interface Lexeme {
  readonly type: string;
  readonly text: string;
  readonly span: Span;
}

/** What is needed of a moo lexer. */
interface Lexer {
  reset(text: string): Iterable<{ readonly type?: string; readonly text: string; readonly offset: number }>;
}

const MAX_TOKENS = 300_000;

/** Rules for moo. The Java suite takes a lone slash for the start of a comment too. */
export const BLANKS_AND_COMMENTS = {
  blank: { match: /\s+/, lineBreaks: true },
  comment: [{ match: /\/\*[^]*?\*\//, lineBreaks: true }, { match: /\/(?!\*)[^\n]*/ }],
  unclosedComment: { match: /\/\*[^]*/, lineBreaks: true },
};

/**
 * The tokens of a lexer that has those rules. There are none for a file that is not text, or is too long.
 *
 * @param noun what the file holds.
 * @param tokenOf gives nothing for a lexeme that it has reported.
 */
export function readTokens<Token>(
  file: SourceFile,
  report: Report,
  { lexer, noun }: { readonly lexer: Lexer; readonly noun: string },
  tokenOf: (lexeme: Lexeme) => Token | undefined,
): Token[] {
  const tokens: Token[] = [];
  if (!checkIsText(file, report)) return tokens;
  for (const { type = '', text, offset } of lexer.reset(file.text)) {
    const span = file.span(offset, offset + text.length);
    if (tokens.length === MAX_TOKENS) {
      report.error(span, `the ${noun} is longer than the limit of ${grouped(MAX_TOKENS)} tokens`);
      return [];
    }
    if (type === 'unclosedComment')
      report.error(file.span(offset, offset + 2), 'this comment is never closed', { help: 'end it with */' });
    else if (type !== 'blank' && type !== 'comment') {
      const token = tokenOf({ type, text, span });
      if (token !== undefined) tokens.push(token);
    }
  }
  return tokens;
}
