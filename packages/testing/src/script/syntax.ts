import type { Span } from '@n2t/toolchain';

/** A word of a script; for a quoted one, the text inside the quotes. */
export interface ScriptWord {
  readonly text: string;
  readonly span: Span;
}

/** The grammar knows only the shape of a script. What the words mean depends on the emulator. */
export type ScriptStatement =
  | { readonly kind: 'command'; readonly words: readonly ScriptWord[] }
  | { readonly kind: 'stop'; readonly keyword: ScriptWord }
  | {
      readonly kind: 'repeat';
      readonly keyword: ScriptWord;
      readonly count: ScriptWord | null;
      readonly body: Script;
    }
  | {
      readonly kind: 'while';
      readonly keyword: ScriptWord;
      readonly left: ScriptWord;
      readonly relation: ScriptWord;
      readonly right: ScriptWord;
      readonly body: Script;
    };

export type Script = readonly ScriptStatement[];

/** A list built from its end, in constant time an item; nearley's own lists are copied at each one. */
export type Chain<T> = { readonly before: Chain<T>; readonly last: T } | null;

export function unchain<T>(chain: Chain<T>): T[] {
  const items: T[] = [];
  for (let link = chain; link; link = link.before) items.push(link.last);
  return items.reverse();
}
