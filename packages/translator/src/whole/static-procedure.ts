import type { CallLinkage, CodeWriter } from '../code-writer';
import { ProcedureWriter } from '../select/procedure';
import { dependsOn, samePlace } from '../ir/effects';
import {
  type Expression,
  type Fetch,
  type Invoke,
  type Place,
  POP,
  type Procedure,
  scratch,
  type Statement,
  type Table,
} from '../ir/ir';
import { nameOf } from '../ir/module';
import type { Origin } from '../ir/origin';
import { jumpBack, returnTo } from '../protocol';
import type { Symbols } from '../symbols';
import { type Frame, slotAt } from './ram-layout';
import { Tables } from './tables';

const HELD = scratch(1);

/** How a procedure is called. */
export interface Callable {
  readonly frame: Frame;
  readonly parameters: readonly Place[];
  /** Its own name, which an emulator may watch. */
  readonly label: string;
  /** Where calls jump to: before `label`, if it is watched and has to get its argument into D. */
  readonly entry: string;
  /** Where it returns to, if it has one caller. */
  readonly onlyReturn: string;
  readonly linkage: CallLinkage;
}

export interface Surroundings {
  readonly code: CodeWriter;
  readonly symbols: Symbols;
  readonly tables: Tables;
  readonly callable: (name: string) => Callable;
}

/** A procedure with a frame at a fixed address. Callers put arguments straight into it, and the result comes in D. */
export class StaticProcedureWriter extends ProcedureWriter {
  private readonly self: Callable;

  constructor(
    procedure: Procedure,
    private readonly saved: ReadonlyMap<Invoke, readonly Place[]>,
    private readonly around: Surroundings,
  ) {
    super(procedure, around.code, around.symbols);
    this.self = around.callable(nameOf(procedure));
  }

  protected enter(): void {
    const { registers, code, self } = this;
    const first = this.procedure.parameters.at(0);
    const { returns, base, size } = self.frame;
    const kept = returns === 'by stack' ? 'stack' : returns === 'by slot' ? base + size : 'nowhere';
    code.section(nameOf(this.procedure), kept).label(self.entry);
    if (kept === 'stack') this.expressions.push('D');
    else if (kept !== 'nowhere') this.storeD(slotAt(kept));
    else if (first) this.storeD(first);
    if (self.linkage.shortcut) registers.label(self.linkage.shortcut.label);
    if (self.entry === self.label) return;
    if (first) this.expressions.load(first);
    registers.join(self.label);
  }

  protected statement(statement: Statement): void {
    if (statement.kind === 'invoke') this.invoke(statement);
    else if (statement.kind === 'fetch') this.fetch(statement);
    else if (statement.kind === 'store')
      this.stores.store(statement.address, statement.value, statement.origin);
    else if (statement.kind === 'assign') this.assign(statement.place, statement.value);
  }

  protected leave(result: Expression | undefined): void {
    const { code } = this;
    const { frame, onlyReturn, linkage } = this.self;
    if (result) this.expressions.load(result);
    if (frame.returns === 'by stack') returnTo(code.write('@SP', 'AM=M-1'), linkage.givesAddress);
    else if (frame.returns !== 'directly') returnTo(code.at(frame.base + frame.size), linkage.givesAddress);
    else if (linkage.givesAddress) jumpBack(code.at(onlyReturn), true);
    else this.registers.jump(onlyReturn, 'JMP');
  }

  protected override labelOfTable({ values }: Table): string {
    return this.around.tables.labelFor(values, nameOf(this.procedure));
  }

  private assign(place: Place, value: Expression): void {
    if (place.segment === 'slot' && value.kind === 'place' && samePlace(value, place))
      this.registers.unread.noteUse(value);
    else this.stores.assign(place, value);
  }

  private invoke(invoke: Invoke): void {
    const { registers, code } = this;
    const callee = this.around.callable(invoke.callee);
    const saved = [...new Map(this.saved.get(invoke)?.map((place) => [place.index, place])).values()];
    for (const place of this.saved.get(invoke) ?? []) registers.unread.noteUse(place);
    for (const place of saved) this.stores.push(place);

    const { takesAddress } = callee.linkage;
    const inD = takesAddress ? undefined : invoke.arguments.at(0);
    this.pass(callee.parameters, invoke.arguments, inD);
    code.origin = invoke.origin;
    const returnAddress = takesAddress ? this.fresh('ret') : callee.onlyReturn;
    if (takesAddress) registers.loadLabel(returnAddress);
    registers.jump(callee.entry, 'JMP');
    if (callee.frame.returns !== 'never') code.markCall(callee.linkage);
    const { origin }: { origin: Origin } = invoke;
    const counter = origin.rolled && callee.parameters[origin.rolled.counter].index;
    code.mark({ kind: 'call', callee: invoke.callee, origin, pushed: saved.length, counter });
    if (callee.frame.returns === 'never') return;

    registers.label(returnAddress);
    code.step(origin, saved.length);
    if (invoke.place) this.storeD(invoke.place);
    for (const place of saved.toReversed()) this.stores.assign(slotAt(place.index), POP);
  }

  /** In a recursive call a parameter may be one of the caller's own slots, and still needed; it then waits on the stack. */
  private pass(
    parameters: readonly Place[],
    values: readonly Expression[],
    inD: Expression | undefined,
  ): void {
    const moves = parameters.map((place, index) => ({ place, value: values[index] })).slice(inD ? 1 : 0);
    // Equal constants go together, and what D holds goes first.
    const rank = ({ value }: { value: Expression }): number =>
      this.registers.hasAtHand(value) ? -1e6 : value.kind === 'constant' ? value.value : -1e5;
    moves.sort((a, b) => rank(a) - rank(b));
    const waiting: Place[] = [];
    moves.forEach(({ place, value }, index) => {
      const later = [...moves.slice(index + 1).map((move) => move.value), ...(inD ? [inD] : [])];
      if (samePlace(value, place) || !later.some((other) => dependsOn(other, place)))
        return this.assign(place, value);
      this.stores.push(value);
      waiting.unshift(place);
    });
    if (inD && waiting.length > 0) this.stores.assign(HELD, inD);
    for (const place of waiting) this.stores.assign(place, POP);
    if (inD) this.expressions.load(waiting.length > 0 ? HELD : inD);
  }

  private fetch({ place, cursor }: Fetch): void {
    if (cursor.kind !== 'place') throw new Error('a cursor has to be a variable');
    this.registers.unread.noteUse(cursor);
    Tables.writeFetch(this.code, cursor.index, this.fresh('ret'));
    // Short entries come back to here.
    this.registers.label(this.fresh('fetched'));
    this.storeD(place);
  }

  private storeD(place: Place): void {
    this.registers.point(place, false);
    this.registers.store(place, 'D');
  }
}
