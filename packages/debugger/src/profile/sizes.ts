import { compareText } from '@n2t/source';
import type { CodeMap } from '@n2t/translator';

export interface FunctionSize {
  readonly name: string;
  readonly words: number;
}

/** The words of each function, the largest first. A table of constants counts for the first function that uses it. */
export function sizesOf({ sections }: CodeMap): FunctionSize[] {
  const sizes = new Map<string, number>();
  for (const { name, user = name } of sections) sizes.set(user, (sizes.get(user) ?? 0) + 1);
  return [...sizes]
    .map(([name, words]) => ({ name, words }))
    .sort((a, b) => b.words - a.words || compareText(a.name, b.name));
}
