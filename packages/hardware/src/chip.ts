// A chip that has been checked.
import type { SourceFile, Span } from '@n2t/source';
import type { Netlist, Node } from './circuit/netlist';

export interface Pin {
  readonly name: string;
  readonly width: number;
  readonly span?: Span;
}

interface Interface {
  readonly name: string;
  readonly inputs: readonly Pin[];
  readonly outputs: readonly Pin[];
  /** For each output, the positions of the inputs that can change it without a clock. */
  readonly dependencies: readonly (readonly number[])[];
}

export type Behaviour =
  | { readonly kind: 'logic'; compute(net: Netlist, inputs: readonly Node[]): Node[] }
  /** Its output is its state, and `next` gives the state after a clock cycle. */
  | { readonly kind: 'register'; next(net: Netlist, inputs: readonly Node[], state: Node): Node }
  /** Its last input is the address. If it has two more, they are `in` and `load`. */
  | { readonly kind: 'memory'; readonly words: number }
  | { readonly kind: 'keyboard' };

export interface BuiltIn extends Interface {
  readonly kind: 'built-in';
  readonly behaviour: Behaviour;
}

/** Inside a chip, every bit comes from a *source*: one of these, then its inputs' bits, and then its parts' outputs' bits. */
export enum Source {
  False,
  True,
  /** The Java simulator's `clk`, which is 0 between a tick and its tock. */
  Clock,
  FirstInput,
}

export interface Part {
  readonly chip: Chip;
  readonly span: Span;
  /** The source of each bit of its inputs, pin after pin, from the lowest bit. */
  readonly inputs: readonly number[];
  /** The source that is the first bit of its first output. */
  readonly firstOutput: number;
}

export interface Composite extends Interface {
  readonly kind: 'composite';
  readonly file: SourceFile;
  readonly span: Span;
  readonly parts: readonly Part[];
  /** The file says `BUILTIN`, and its one part is that chip. */
  readonly isBorrowed: boolean;
  /** The source of each bit of each pin: the inputs, the outputs and the internal pins. */
  readonly wires: ReadonlyMap<string, readonly number[]>;
  readonly sourceCount: number;
}

export type Chip = BuiltIn | Composite;

export function bitsIn(pins: readonly Pin[]): number {
  return pins.reduce((sum, { width }) => sum + width, 0);
}

/** Cuts a list with an item for each bit into a list for each pin. */
export function byPin<T>(pins: readonly Pin[], bits: readonly T[]): T[][] {
  let end = 0;
  return pins.map(({ width }) => bits.slice(end, (end += width)));
}

export function describePin({ name, width }: Pin): string {
  return width === 1 ? name : `${name}[${width}]`;
}

export function haveSamePins(first: Chip, second: Chip): boolean {
  const describe = ({ inputs, outputs }: Chip): string =>
    [inputs, outputs].map((pins) => pins.map(describePin)).join(';');
  return describe(first) === describe(second);
}

/** A chip and all that it is made of, each once, with parts before the chips that use them. */
export function chipsIn(top: Chip): Chip[] {
  const found = new Set<Chip>();
  const visit = (chip: Chip): void => {
    if (found.has(chip)) return;
    if (chip.kind === 'composite') for (const part of chip.parts) visit(part.chip);
    found.add(chip);
  };
  visit(top);
  return [...found];
}
