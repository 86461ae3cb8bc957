import type { Span } from '@n2t/source';

export interface Name {
  readonly text: string;
  readonly span: Span;
}

/** A pin, with the numbers in its brackets. In a declaration, `low` is its width. */
export interface PinSyntax {
  readonly name: Name;
  readonly low?: Name;
  readonly high?: Name;
  readonly span: Span;
}

/** `inner=outer`: a pin of the part, and a pin of the chip that holds it. */
export interface Connection {
  readonly inner: PinSyntax;
  readonly outer: PinSyntax;
}

export interface PartSyntax {
  readonly name: Name;
  readonly connections: readonly Connection[];
}

export interface ChipSyntax {
  readonly name: Name;
  readonly inputs: readonly PinSyntax[];
  readonly outputs: readonly PinSyntax[];
  readonly parts: readonly PartSyntax[];
  /** After `BUILTIN`: the name that follows, or the keyword itself if none does. */
  readonly builtIn?: Name;
}
