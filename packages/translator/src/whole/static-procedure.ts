import type { CodeWriter } from '../code-writer';
import { ProcedureWriter } from '../select/procedure';
import { dependsOn, samePlace } from '../ir/effects';
import {
  type Assign,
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
import { isStep } from '../passes/sink-steps';
import { jumpBack, returnTo } from '../protocol';
import type { Symbols } from '../symbols';
import type { PackedTables } from '../tables/packed-tables';
import { WordTables } from '../tables/word-tables';
import type { Callable } from './callables';
import { slotAt } from './ram-layout';

const HELD = scratch(1);

export interface Surroundings {
  readonly code: CodeWriter;
  readonly symbols: Symbols;
  readonly wordTables: WordTables;
  readonly packedTables: PackedTables;
  readonly callable: (name: string) => Callable;
}

/** A procedure with a frame at a fixed address. Callers put arguments straight into it, and the result comes in D. */
export class StaticProcedureWriter extends ProcedureWriter {
  private readonly self: Callable;
  /** The move of a pointer, which is made as part of the next statement. */
  private heldStep: Assign | undefined;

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
    const { returns, returnSlot } = self.frame;
    const kept = returns === 'by stack' ? 'stack' : returns === 'by slot' ? returnSlot : 'nowhere';
    code.section(nameOf(this.procedure), kept).label(self.entry);
    if (kept === 'stack') this.expressions.push('D');
    else if (kept !== 'nowhere') this.storeD(slotAt(kept));
    else if (self.inD !== undefined) this.storeD(this.procedure.parameters[self.inD]);
    if (self.linkage.shortcut) registers.label(self.linkage.shortcut.label);
    if (self.entry === self.label) return;
    if (first) this.expressions.load(first);
    registers.join(self.label);
  }

  protected statement(statement: Statement, next: Statement | undefined): void {
    if (statement.kind === 'invoke') this.invoke(statement);
    else if (statement.kind === 'fetch') this.fetch(statement);
    else if (statement.kind === 'store')
      this.stores.store(statement.address, statement.value, statement.origin);
    else if (statement.kind !== 'assign') return;
    else if (next && takesStep(next, statement)) this.heldStep = statement;
    else if (this.heldStep) this.stores.assignAfterStep(this.heldStep, statement.place, statement.value);
    else this.assign(statement.place, statement.value);
    if (this.heldStep !== statement) this.heldStep = undefined;
  }

  protected leave(result: Expression | undefined): void {
    const { code } = this;
    const { frame, onlyReturn, linkage } = this.self;
    if (result) this.expressions.load(result);
    if (frame.returns === 'by stack') returnTo(code.write('@SP', 'AM=M-1'), linkage.givesAddress);
    else if (frame.returns !== 'directly') returnTo(code.at(frame.returnSlot), linkage.givesAddress);
    else if (linkage.givesAddress) jumpBack(code.at(onlyReturn), true);
    else this.registers.jump(onlyReturn, 'JMP');
  }

  protected override labelOfTable(table: Table): string {
    const { wordTables, packedTables } = this.around;
    const user = nameOf(this.procedure);
    return table.widths ? packedTables.labelFor(table, user) : wordTables.labelFor(table.values, user);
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
    this.pass(callee, invoke.arguments);
    code.origin = invoke.origin;
    const returnAddress = takesAddress ? this.fresh('ret') : callee.onlyReturn;
    if (takesAddress) registers.loadLabel(returnAddress);
    registers.jump(callee.entry, 'JMP');
    if (callee.frame.returns !== 'never') code.markCall(callee.linkage);
    const { origin }: { origin: Origin } = invoke;
    const counter = origin.rolled && callee.frame.addresses[origin.rolled.counter];
    code.mark({ kind: 'call', callee: invoke.callee, origin, pushed: saved.length, counter });
    if (callee.frame.returns === 'never') return;

    registers.label(returnAddress);
    code.step(origin, saved.length);
    if (invoke.place) this.storeD(invoke.place);
    for (const place of saved.toReversed()) this.stores.assign(slotAt(place.index), POP);
  }

  /** In a recursive call a parameter may be one of the caller's own slots, and still needed; it then waits on the stack. */
  private pass(callee: Callable, values: readonly Expression[]): void {
    const inD = callee.inD === undefined ? undefined : values[callee.inD];
    const moves = callee.parameters
      .map((place, index) => ({ place, value: values[index] }))
      .filter((_, index) => index !== callee.inD);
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

  private fetch({ place, cursor, packed }: Fetch): void {
    const { registers, code, around } = this;
    if (cursor.kind !== 'place') throw new Error('a cursor has to be a variable');
    const fetched = this.fresh('fetched');
    if (packed) {
      if (packed.opens) {
        this.expressions.load(cursor);
        around.packedTables.writeOpen(code);
      }
      registers.loadLabel(fetched);
      registers.jump(around.packedTables.readerOf(packed.width), 'JMP');
    } else {
      registers.unread.noteUse(cursor);
      WordTables.writeFetch(code, cursor.index, this.fresh('ret'));
    }
    registers.label(fetched);
    this.storeD(place);
  }

  private storeD(place: Place): void {
    this.registers.point(place, false);
    this.registers.store(place, 'D');
  }
}

/** Whether `step` moves the pointer that `store` writes through, and the value does not depend on that. */
function takesStep(store: Statement, step: Assign): boolean {
  if (store.kind !== 'assign' || step.place.segment !== 'slot' || !isStep(step)) return false;
  const { base, index } = store.place;
  return (
    base !== undefined && index === 0 && samePlace(base, step.place) && !dependsOn(store.value, step.place)
  );
}
