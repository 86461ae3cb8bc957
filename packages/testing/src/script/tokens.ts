import { checkIsText, grouped, type Report, type SourceFile } from '@n2t/source';
import moo from 'moo';
import type { ScriptWord } from './syntax';

export interface Token extends ScriptWord {
  readonly type: string;
  /** What nearley reads. */
  readonly value: string;
}

const MAX_TOKENS = 300_000;

const lexer = moo.compile({
  blank: { match: /\s+/, lineBreaks: true },
  comment: [{ match: /\/\*[^]*?\*\//, lineBreaks: true }, { match: /\/(?!\*)[^\n]*/ }],
  unclosedComment: { match: /\/\*[^]*/, lineBreaks: true },
  string: /["“”][^"“”\n]*["“”]/,
  unclosedString: /["“”][^\n]*/,
  terminator: [',', ';'],
  stop: '!',
  open: '{',
  close: '}',
  relation: ['<>', '<=', '>=', '<', '>', '='],
  word: { match: /[^\s,;!{}<>="“”/]+/, type: moo.keywords({ repeat: 'repeat', whileLoop: 'while' }) },
});

export function tokenise(file: SourceFile, report: Report): Token[] {
  const tokens: Token[] = [];
  if (!checkIsText(file, report)) return tokens;
  for (const { type = '', text, offset } of lexer.reset(file.text)) {
    const span = file.span(offset, offset + text.length);
    if (tokens.length === MAX_TOKENS) {
      report.error(span, `the script is longer than the limit of ${grouped(MAX_TOKENS)} tokens`);
      return [];
    }
    if (type === 'unclosedComment')
      report.error(file.span(offset, offset + 2), 'this comment is never closed', { help: 'end it with */' });
    else if (type === 'unclosedString') report.error(span, 'this string is never closed');
    else if (type !== 'blank' && type !== 'comment')
      tokens.push({ type, text: type === 'string' ? text.slice(1, -1) : text, value: text, span });
  }
  return tokens;
}
