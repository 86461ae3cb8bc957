import type { Report, Span } from '@n2t/source';

export const MAX_NESTING = 200;

const PREFIXES = new Set(['-', '~', '!', '+', '++', '--']);

/** Bounds the depth of the tree, and so of the recursion over it. */
export function checkNesting(
  tokens: readonly { readonly type: string; readonly text: string; readonly span: Span }[],
  report: Report,
): boolean {
  // Each sign before a term nests it once more, until the brackets that it stands before are closed.
  const outer: number[] = [];
  let [depth, signs] = [0, 0];
  for (const { type, text, span } of tokens) {
    if (type === 'string') {
      signs = 0;
      continue;
    }
    if (text === '(' || text === '[' || text === '{') {
      outer.push(depth);
      depth += signs + 1;
    } else if (text === ')' || text === ']' || text === '}') {
      depth = outer.pop() ?? 0;
    }
    signs = PREFIXES.has(text) ? signs + 1 : 0;
    if (depth + signs > MAX_NESTING)
      return report.error(span, `this is nested deeper than the limit of ${MAX_NESTING}`) ?? false;
  }
  return true;
}
