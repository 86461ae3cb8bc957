// Colours for the three layers. A line at a time is enough for that, and works on text with mistakes in it.
import { HighlightStyle, StreamLanguage, syntaxHighlighting } from '@codemirror/language';
import type { Extension } from '@codemirror/state';
import { tags } from '@lezer/highlight';
import type { Layer } from '@n2t/debugger';

type Token = 'keyword' | 'number' | 'string' | 'comment' | 'typeName' | 'labelName';
type Rule = readonly [pattern: RegExp, token: Token | null];

const oneOf = (words: string): RegExp => new RegExp(`^(?:${words.replaceAll(' ', '|')})(?![\\w.$:-])`);

const RULES: Readonly<Record<Layer, readonly Rule[]>> = {
  source: [
    [
      /^(?:class|interface|extends|implements|constructor|function|method|field|static|var|let|do|if|else|while|for|break|continue|return|new|instanceof|public|private|protected|final)\b/,
      'keyword',
    ],
    [/^(?:true|false|null|this|super|\d+)\b/, 'number'],
    [/^(?:int|char|boolean|void|[A-Z]\w*)\b/, 'typeName'],
    [/^"[^"]*"?/, 'string'],
    [/^\w+/, null],
  ],
  vm: [
    [
      oneOf('push pop add sub neg eq gt lt and or not label goto-table if-goto goto function call return'),
      'keyword',
    ],
    [oneOf('constant local argument this that pointer temp static'), 'typeName'],
    [/^\d+/, 'number'],
    [/^[^\s/]+/, 'labelName'],
  ],
  assembly: [
    [/^@\d+/, 'number'],
    [/^\([^)]*\)?/, 'labelName'],
    [/^@[^\s/]+/, 'typeName'],
    [/^J[A-Z]{2}/, 'keyword'],
  ],
};

const TOKENS: readonly Token[] = ['keyword', 'number', 'string', 'comment', 'typeName', 'labelName'];
const STYLE = HighlightStyle.define(TOKENS.map((token) => ({ tag: tags[token], class: `token-${token}` })));

export function highlighting(layer: Layer): Extension {
  const language = StreamLanguage.define<{ inComment: boolean }>({
    startState: () => ({ inComment: false }),
    token(stream, state) {
      if (state.inComment || stream.match('/*')) {
        state.inComment = !stream.match(/^.*?\*\//);
        if (state.inComment) stream.skipToEnd();
        return 'comment';
      }
      if (stream.match(/^\/\/.*/)) return 'comment';
      const rule = RULES[layer].find(([pattern]) => stream.match(pattern));
      if (!rule) stream.next();
      return rule?.[1] ?? null;
    },
  });
  return [language, syntaxHighlighting(STYLE)];
}
