import { BLANKS_AND_COMMENTS, readTokens, type Report, type SourceFile } from '@n2t/source';
import moo from 'moo';
import type { ScriptWord } from './syntax';

export interface Token extends ScriptWord {
  readonly type: string;
  /** What nearley reads. */
  readonly value: string;
}

const lexer = moo.compile({
  ...BLANKS_AND_COMMENTS,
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
  return readTokens(file, report, { lexer, noun: 'script' }, ({ type, text, span }) =>
    type === 'unclosedString'
      ? report.error(span, 'this string is never closed')
      : { type, text: type === 'string' ? text.slice(1, -1) : text, value: text, span },
  );
}
