// What a debugger needs to know of translated code. Writers leave marks among their lines, which take no room.
import { isInstruction, type Line } from '@n2t/hack';
import type { Origin } from './ir/origin';

export const BOOTSTRAP = '(bootstrap)';
export const SHARED_CODE = '(shared code)';
export const TOP_LEVEL = '(top level)';

export interface Section {
  /** A function's, or one of the names above. */
  readonly name: string;
  /**
   * Where its return address is: in the book's frame, on top of the stack, or at a fixed address. With `nowhere` it
   * has one caller, or never returns.
   */
  readonly returnAddress: 'frame' | 'stack' | number | 'nowhere';
  /** For a table of constants, the first function that uses it. */
  readonly user?: string;
}

/** The start of a command or a statement. Between two, the frames may be half built. */
export interface Step {
  readonly origin: Origin;
  /** Words on the stack above a return address that is kept there. */
  readonly pushed?: number;
}

export interface CallSite extends Partial<Step> {
  readonly callee: string;
  /** Where the counter of `origin.rolled` is. */
  readonly counter?: number;
}

/** A jump into shared code. For each instruction there, it has the origin of the one that it stands for. */
export type Detour<At = number> = ReadonlyMap<At, Origin | undefined>;

export type Mark =
  | ({ readonly kind: 'section' } & Section)
  | ({ readonly kind: 'step' } & Step)
  /** These two follow their jump. */
  | ({ readonly kind: 'call' } & CallSite)
  | { readonly kind: 'detour'; readonly origins: Detour<MarkedLine> };

export interface MarkedLine extends Line {
  readonly mark?: Mark;
  /** The instruction does the write of a `pop this` or a `pop that`. */
  writesThroughPointer?: boolean;
}

export interface CodeMap {
  /** By address. */
  readonly sections: readonly Section[];
  readonly steps: ReadonlyMap<number, Step>;
  /** By the address after the jump, which is the return address. */
  readonly calls: ReadonlyMap<number, CallSite>;
  readonly detours: ReadonlyMap<number, Detour>;
  /** The instructions that write a field or an element. */
  readonly pointerWrites: ReadonlySet<number>;
  /** From a static's address in the VM to its address here, if they have moved. Some may be gone. */
  readonly statics?: ReadonlyMap<number, number>;
}

export function mapCode(lines: readonly MarkedLine[]): CodeMap {
  const sections: Section[] = [];
  const [steps, calls, detours] = [
    new Map<number, Step>(),
    new Map<number, CallSite>(),
    new Map<number, Detour<MarkedLine>>(),
  ];
  const pointerWrites = new Set<number>();
  let section: Section = { name: TOP_LEVEL, returnAddress: 'nowhere' };
  const sharedAddresses = new Map<MarkedLine, number>();
  for (const line of lines) {
    const { statement, mark, writesThroughPointer } = line;
    const address = sections.length;
    if (section.name === SHARED_CODE) sharedAddresses.set(line, address);
    if (writesThroughPointer) pointerWrites.add(address);
    if (isInstruction(statement)) sections.push(section);
    else if (mark?.kind === 'step') steps.set(address, mark);
    else if (mark?.kind === 'call') calls.set(address, mark);
    else if (mark?.kind === 'detour') detours.set(address, mark.origins);
    else if (mark) {
      // The last step of the section before may have needed no instructions.
      steps.delete(address);
      section = mark;
    }
  }
  steps.delete(sections.length);
  const byAddress = (detour: Detour<MarkedLine>): Detour =>
    new Map([...detour].map(([line, origin]) => [sharedAddresses.get(line) ?? -1, origin]));
  return {
    sections,
    steps,
    calls,
    detours: new Map([...detours].map(([address, detour]) => [address, byAddress(detour)])),
    pointerWrites,
  };
}
