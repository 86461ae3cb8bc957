import { type Comp, type ComputeInstruction, type Dest, DESTS, type Jump } from '@n2t/hack';
import { Pointer } from '@n2t/vm';
import type { CodeWriter } from '../code-writer';
import { mayChange, samePlace } from '../ir/effects';
import { constant, type Constant, type Expression, type Place } from '../ir/ir';
import { type Base, type Home, homeOf, nameOfAddress } from './homes';

/** Adding an offset through D takes four instructions; walking there takes one for each word. */
const COST_THROUGH_D = 4;
const MOST_KNOWN_IN_D = 8;

/** Writes instructions while keeping track of what A and D hold, so that nothing is loaded twice. */
export class Registers {
  private a: Home | undefined;
  private d: (Constant | Place)[] = [];
  /** The place that the last instruction wrote, whose value A or D can still be given for nothing. */
  private justWritten: Place | undefined;

  constructor(readonly code: CodeWriter) {}

  dHolds(expression: Expression): boolean {
    if (expression.kind === 'constant') return this.constantInD === expression.value;
    return expression.kind === 'place' && this.d.some((known) => samePlace(known, expression));
  }

  get constantInD(): number | undefined {
    return this.d.find((known) => known.kind === 'constant')?.value;
  }

  /** Whether D holds a value, or can be given it for nothing. */
  hasAtHand(expression: Expression): boolean {
    return (
      this.dHolds(expression) || (this.justWritten !== undefined && samePlace(expression, this.justWritten))
    );
  }

  /** An instruction that writes no place. */
  compute(dest: Dest, comp: Comp): void {
    this.code.add({ kind: 'compute', dest, comp, jump: '' });
    this.justWritten = undefined;
    if (dest.includes('A')) this.a = undefined;
    if (dest.includes('D')) this.d = [];
  }

  setA(value: number): void {
    if (this.aIs(value)) return;
    this.code.at(value < 0 ? ~value : value);
    if (value < 0) this.code.write('A=!A');
    this.movedA({ base: undefined, offset: value });
  }

  atAddress(address: number): void {
    if (this.aIs(address)) return;
    this.code.at(nameOfAddress(address));
    this.movedA({ base: undefined, offset: address });
  }

  atLabel(label: string): void {
    this.code.at(label);
    this.movedA(undefined);
  }

  loadConstant(value: number): void {
    const inD = this.constantInD;
    if (inD === value) return;
    const comp = compForConstant(value, inD);
    if (!comp) this.setA(value < 0 ? ~value : value);
    this.compute('D', comp ?? (value < 0 ? '!A' : 'A'));
    this.d = [constant(value)];
  }

  loadPlace(place: Place): void {
    if (this.dHolds(place)) return;
    if (this.hasAtHand(place)) {
      this.widenLast('D');
    } else {
      this.point(place, true);
      this.compute('D', 'M');
    }
    this.d = [place];
  }

  /** `M=comp`, with A at `place`. */
  store(place: Place, comp: Comp): void {
    this.compute('M', comp);
    this.d = this.d
      .filter((known) => known.kind === 'constant' || !mayChange(place, known))
      .slice(-MOST_KNOWN_IN_D);
    if (place.anywhere) {
      // It may have been the very pointer that led there.
      this.a = undefined;
      return;
    }
    if (comp === 'D') this.d.push(place);
    this.justWritten = place;
  }

  /** Aims A at a place by the shortest way. */
  point(place: Place, mayUseD: boolean): void {
    this.code.origin = place.origin ?? this.code.origin;
    const { base, offset } = homeOf(place);
    if (!base) return this.atAddress(offset);

    const pointer = pointerPlace(base);
    const walk = this.a?.base === base ? Math.abs(offset - this.a.offset) : Infinity;
    let reached = offset;
    if (
      pointer &&
      this.justWritten &&
      samePlace(pointer, this.justWritten) &&
      (offset < 2 || !this.dHolds(pointer))
    ) {
      if (offset > COST_THROUGH_D && mayUseD) {
        this.addOffset(base, offset);
      } else {
        this.widenLast('A');
        reached = 0;
      }
    } else if (this.a && walk <= Math.min(offset + 1, mayUseD ? COST_THROUGH_D : Infinity)) {
      reached = this.a.offset;
    } else if (pointer && this.dHolds(pointer)) {
      if (offset > 1) this.setA(offset);
      this.compute('A', offset > 1 ? 'D+A' : offset === 1 ? 'D+1' : 'D');
    } else if (offset > 1 && (this.constantInD === offset || (mayUseD && offset >= COST_THROUGH_D))) {
      this.addOffset(base, offset);
    } else {
      this.atAddress(Pointer[base]);
      this.compute('A', offset > 0 ? 'M+1' : 'M');
      reached = Math.min(offset, 1);
    }
    for (; reached < offset; reached++) this.compute('A', 'A+1');
    for (; reached > offset; reached--) this.compute('A', 'A-1');
    this.a = { base, offset };
  }

  /** `dest=comp` on SP. A place that may be anywhere may be SP, or the word that is about to be pushed. */
  onStackPointer(dest: Dest, comp: Comp): void {
    this.atAddress(Pointer.SP);
    this.compute(dest, comp);
    this.d = this.d.filter((known) => known.kind === 'constant' || !known.anywhere);
  }

  /** Jumps on the value of D. */
  jump(label: string, jump: Exclude<Jump, ''>): void {
    const { code } = this;
    const last = code.last;
    if (last?.kind === 'compute' && last.dest === 'D' && !last.jump && !/[AM]/.test(last.comp)) {
      // The last computation needs neither A nor M, so it can wait and share an instruction with the jump.
      code.replaceLast({ kind: 'address', value: label }).add({ ...last, jump });
    } else {
      code.at(label).add({ kind: 'compute', dest: '', comp: jump === 'JMP' ? '0' : 'D', jump });
    }
    this.movedA(undefined);
  }

  label(name: string): void {
    this.code.label(name);
    this.forget();
  }

  forget(): void {
    this.d = [];
    this.movedA(undefined);
  }

  private addOffset(base: Base, offset: number): void {
    this.loadConstant(offset);
    this.atAddress(Pointer[base]);
    this.compute('A', 'D+M');
  }

  /** Has the last instruction, a store, put its result in a register too. */
  private widenLast(register: 'A' | 'D'): void {
    const last = this.code.last as ComputeInstruction;
    this.code.replaceLast({ ...last, dest: DESTS[DESTS.indexOf(last.dest) | DESTS.indexOf(register)] });
    if (register === 'A') this.justWritten = undefined;
  }

  private aIs(value: number): boolean {
    return this.a !== undefined && this.a.base === undefined && this.a.offset === value;
  }

  private movedA(home: Home | undefined): void {
    this.a = home;
    this.justWritten = undefined;
  }
}

/** A computation that gives `value` without A, given the constant that D holds, if any. */
export function compForConstant(value: number, inD: number | undefined): Comp | undefined {
  if (value === 0 || value === 1 || value === -1) return `${value}`;
  if (inD === undefined) return undefined;
  if (value === inD) return 'D';
  return value === inD + 1
    ? 'D+1'
    : value === inD - 1
      ? 'D-1'
      : value === -inD
        ? '-D'
        : value === ~inD
          ? '!D'
          : undefined;
}

function pointerPlace(base: Base): Place | undefined {
  if (base !== 'THIS' && base !== 'THAT') return undefined;
  return { kind: 'place', segment: 'pointer', index: base === 'THIS' ? 0 : 1, anywhere: false };
}
