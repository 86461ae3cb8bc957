import type { Span } from '@n2t/source';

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
