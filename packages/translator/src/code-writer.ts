import { type Comp, type Dest, isInstruction, type Jump, parseStatement, type Statement } from '@n2t/hack';
import type { Span } from '@n2t/source';
import { mapCode, type Mark, type MarkedLine, type Section } from './code-map';
import type { Translation } from './translation';

/** An instruction as the book writes it. The compiler checks the spelling, and that none both writes A and jumps. */
export type Mnemonic =
  | `@${'SP' | 'LCL' | 'ARG' | 'THIS' | 'THAT' | 'R13' | 'R14' | 'R15'}`
  | `${Exclude<Dest, ''>}=${Comp}`
  | `${'D' | '0'};${Exclude<Jump, ''>}`;

const statements = new Map<Mnemonic, Statement>();

function statementOf(mnemonic: Mnemonic): Statement {
  const parsed = statements.get(mnemonic) ?? parseStatement(mnemonic);
  if (parsed.kind === 'mistake') throw new Error(parsed.message);
  statements.set(mnemonic, parsed);
  return parsed;
}

/** How a call that returns is made, at -O2 and -Os. */
export interface CallLinkage {
  /** The two instructions before the jump's own put the return address in D. */
  readonly takesAddress: boolean;
  /** The callee comes back with D one more than the return address. */
  readonly givesAddress: boolean;
  /** Where to enter the callee if its return address has been put in its place already. */
  readonly shortcut?: { readonly label: string; readonly returnSlot: number };
}

export interface CodeLine extends MarkedLine {
  /** Size matters more here than speed. */
  readonly cold: boolean;
  /** On the jump of a call. */
  readonly call?: CallLinkage;
}

const UNPRINTED: Statement = { kind: 'comment', text: '' };

/** Collects assembly as structured lines. */
export class CodeWriter {
  lines: CodeLine[] = [];
  /** For each label that stands for a fault, its message. */
  readonly faults = new Map<string, string>();
  /** The origin of what is written next. */
  origin: Span | undefined;
  cold = false;
  /** The index of the instruction that is sure to have run just before the next one, or -1. */
  private previous = -1;

  write(...mnemonics: Mnemonic[]): this {
    for (let index = 0; index < mnemonics.length; index++) this.add(statementOf(mnemonics[index]));
    return this;
  }

  at(value: number | string): this {
    return this.add({ kind: 'address', value });
  }

  goto(label: string): this {
    return this.at(label).write('0;JMP');
  }

  label(name: string): this {
    this.previous = -1;
    return this.add({ kind: 'label', name });
  }

  comment(text: string): this {
    return this.add({ kind: 'comment', text });
  }

  mark(mark: Mark): this {
    this.lines.push({ statement: UNPRINTED, origin: undefined, cold: false, mark });
    return this;
  }

  section(name: string, returnAddress: Section['returnAddress'] = 'nowhere'): this {
    return this.mark({ kind: 'section', name, returnAddress });
  }

  /** Starts a command or a statement. */
  step(origin: Span, pushed?: number): this {
    this.origin = origin;
    return this.mark({ kind: 'step', origin, pushed });
  }

  finish(functions: Translation['functions']): Translation {
    const { lines, faults } = this;
    return { assembly: lines.filter(({ mark }) => !mark), functions, faults, mapCode: () => mapCode(lines) };
  }

  add(statement: Statement): this {
    if (isInstruction(statement)) this.previous = this.lines.length;
    this.lines.push({ statement, origin: this.origin, cold: this.cold });
    return this;
  }

  get last(): Statement | undefined {
    return this.previous < 0 ? undefined : this.lines[this.previous].statement;
  }

  replaceLast(statement: Statement): this {
    this.lines[this.previous] = { ...this.lines[this.previous], statement };
    return this;
  }

  /** Says of the last instruction that it writes a field or an element. */
  markPointerWrite(): this {
    this.lines[this.previous] = { ...this.lines[this.previous], writesThroughPointer: true };
    return this;
  }

  /** Says of the last instruction that it is the jump of a call. */
  markCall(call: CallLinkage): this {
    this.lines[this.previous] = { ...this.lines[this.previous], call };
    return this;
  }

  /** Takes out lines, all of them from index `from` on. */
  remove(indexes: ReadonlySet<number>, from: number): void {
    const kept = this.lines.splice(from).filter((_, index) => !indexes.has(from + index));
    for (const line of kept) this.lines.push(line);
    this.previous = -1;
  }

  /** Hack has no halt instruction, so a program ends in a loop. */
  halt(label: string): this {
    return this.label(label).goto(label);
  }

  /** An illegal access stops an emulator that does not know the label, and the loop stops the hardware. */
  fault(label: string, message: string): this {
    this.faults.set(label, message);
    return this.comment(message).label(label).write('A=-1', 'D=M').goto(label);
  }
}
