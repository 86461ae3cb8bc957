// Project 10's XML as a flat list. It is read leniently, since an analyser with a mistake rarely writes valid XML.

export interface Element {
  /** A token is its opening tag, its text and its closing tag together. `stray` is anything that is not an element. */
  readonly kind: 'open' | 'close' | 'token' | 'stray';
  readonly tag: string;
  /** Of a token or a stray, without the blanks around it. */
  readonly text: string;
  /** Counting from 1. */
  readonly line: number;
}

const TOKEN_TAGS = ['keyword', 'symbol', 'identifier', 'integerConstant', 'stringConstant'];
const PIECE = /<(\w+)>(?:([^\n]{0,2000}?)<\/\1>)?|<\/(\w+)>|\S[^<\n]*/g;

export function elementsOf(xml: string): Element[] {
  return xml.split('\n').flatMap((text, index) => elementsInLine(text, index + 1));
}

function elementsInLine(text: string, line: number): Element[] {
  const elements: Element[] = [];
  const pieces = new RegExp(PIECE);
  for (let match = pieces.exec(text); match; match = pieces.exec(text)) {
    const [whole, opened, content, closed] = match as (string | undefined)[];
    if (closed !== undefined) elements.push({ kind: 'close', tag: closed, text: '', line });
    else if (opened === undefined)
      elements.push({ kind: 'stray', tag: '', text: (whole ?? '').trim(), line });
    else if (content !== undefined && isToken(opened, content))
      elements.push({ kind: 'token', tag: opened, text: content.trim(), line });
    else {
      elements.push({ kind: 'open', tag: opened, text: '', line });
      pieces.lastIndex = match.index + `<${opened}>`.length;
    }
  }
  return elements;
}

/** A token under a tag that the book does not have is still shown as one. */
function isToken(tag: string, content: string): boolean {
  return TOKEN_TAGS.includes(tag) || (content.trim() !== '' && !/<\w+>/.test(content));
}

export function printElement({ kind, tag, text }: Element): string {
  return { open: `<${tag}>`, close: `</${tag}>`, token: `<${tag}> ${text} </${tag}>`, stray: text }[kind];
}
