import type { Report, Span } from '@n2t/source';

/** Of brackets and braces, with the signs such as `-` and `~` that stand before them. */
export const MAX_BRACKETS = 200;
/** Of the tree, which also nests without brackets, as in `a.f().g()` and `x = y = 0`. */
export const MAX_DEPTH = 600;
export const TOO_DEEP = `this is nested deeper than the limit of ${MAX_DEPTH}`;

const PREFIXES = new Set(['-', '~', '!', '+', '++', '--']);
/** These group from the right, and parsing a run of them takes time in the square of its length. */
const RIGHT_OPERATOR = /^(\?|([-+*/%&|^]|<<|>>>?)?=)$/;

interface Token {
  readonly type: string;
  readonly text: string;
  readonly span: Span;
}

/** Bounds the depth of the tree, and so of the recursion over it. */
export function checkNesting(tokens: readonly Token[], report: Report): boolean {
  // Each sign before a term nests it once more, until the brackets that it stands before are closed.
  const outer: number[] = [];
  let [depth, signs] = [0, 0];
  let followsTerm = false;
  for (const { type, text, span } of tokens) {
    const sign = type === 'string' ? '' : text;
    if (sign === '(' || sign === '[' || sign === '{') {
      outer.push(depth);
      depth += signs + 1;
    } else if (sign === ')' || sign === ']' || sign === '}') {
      depth = outer.pop() ?? 0;
    }
    signs = PREFIXES.has(sign) && !followsTerm ? signs + 1 : 0;
    followsTerm = type === 'string' || /[\p{L}\d_$)\]]$/u.test(sign);
    if (depth + signs > MAX_BRACKETS)
      return report.error(span, `this is nested deeper than the limit of ${MAX_BRACKETS}`) ?? false;
  }
  return true;
}

/** Refuses a run such as `x = x = …` that is sure to be too deep, before any time is spent on it. */
export function checkRightChains(tokens: readonly Token[], report: Report): boolean {
  const outer: number[] = [];
  let length = 0;
  for (const { type, text, span } of tokens) {
    if (type === 'string') continue;
    if (text === '(' || text === '[') outer.push(length);
    else if (text === ')' || text === ']') length = outer.pop() ?? 0;
    else if (text === ',' || text === ';') length = outer.at(-1) ?? 0;
    else if (RIGHT_OPERATOR.test(text) && ++length > MAX_DEPTH) return report.error(span, TOO_DEEP) ?? false;
  }
  return true;
}
