import { type Comp, type ComputeInstruction, type Dest, DESTS, type Jump } from '@n2t/hack';
import { Pointer } from '@n2t/vm';
import type { CodeWriter } from '../code-writer';
import { mayChange, samePlace } from '../ir/effects';
import { constant, type Constant, type Expression, type Place } from '../ir/ir';
import { type Home, homeOf, nameOfAddress } from './homes';
import { UnreadStores } from './unread-stores';

/** Adding an offset through D takes four instructions; walking there takes one for each word. */
const COST_THROUGH_D = 4;
const MOST_KNOWN_IN_D = 8;
const THROUGH_POINTERS: readonly Place['segment'][] = ['this', 'that', 'heap'];

/** Writes instructions while keeping track of what A and D hold, so that nothing is loaded twice. */
export class Registers {
  private a: Home | undefined;
  private d: (Constant | Place)[] = [];
  /** The place that the last instruction wrote, whose value A or D can still be given for nothing. */
  private justWritten: Place | undefined;

  /** What D holds on every jump so far to each label. */
  private readonly arriving = new Map<string, (Constant | Place)[]>();
  private fallsThrough = true;
  readonly unread = new UnreadStores();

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
    if (address < 0) return this.setA(address);
    this.code.at(nameOfAddress(address));
    this.movedA({ base: undefined, offset: address });
  }

  loadLabel(label: string): void {
    this.code.at(label);
    this.movedA(undefined);
    this.compute('D', 'A');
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

  /** Gives A the value that has just been worked out in D, which is then not kept. */
  moveDToA(): void {
    const { last } = this.code;
    if (last?.kind === 'compute' && last.dest === 'D' && !last.jump && this.d.length === 0) {
      this.code.replaceLast({ ...last, dest: 'A' });
      this.movedA(undefined);
    } else {
      this.compute('A', 'D');
    }
  }

  /** Doubles D some times. With A equal to it, each takes one instruction. */
  shiftD(count: number): void {
    const { last } = this.code;
    if (last?.kind === 'compute' && last.dest.includes('D') && !last.dest.includes('A') && !last.jump)
      this.widenLast('A');
    else this.compute('A', 'D');
    for (let left = count; left > 0; left--) this.compute(left > 1 ? 'AD' : 'D', 'D+A');
    this.movedA(undefined);
  }

  /** `M=comp`, with A at `place`. */
  store(place: Place, comp: Comp): void {
    this.compute('M', comp);
    if (THROUGH_POINTERS.includes(place.segment)) this.code.markPointerWrite();
    if (!comp.includes('M')) this.unread.noteStore(place, this.code.lines.length - 1);
    this.d = this.d
      .filter((known) => known.kind === 'constant' || !mayChange(place, known))
      .slice(-MOST_KNOWN_IN_D);
    // It may have been the very pointer that led there.
    this.a = place.anywhere ? undefined : homeOf(place);
    if (place.anywhere) return;
    if (comp === 'D') this.d.push(place);
    this.justWritten = place;
  }

  /** How far A has to walk to a place, if it is on the same base. */
  distanceTo(place: Place): number {
    const { base, offset } = homeOf(place);
    return base && this.a?.base && samePlace(this.a.base, base) ? offset - this.a.offset : Infinity;
  }

  /** Aims A at a place by the shortest way. */
  point(place: Place, mayUseD: boolean): void {
    this.code.origin = place.origin ?? this.code.origin;
    const { base, offset } = homeOf(place);
    if (!base) {
      this.unread.noteUse(place);
      return this.atAddress(offset);
    }
    const steps = Math.abs(offset);
    const walk = this.distanceTo(place);
    const baseIsFresh = this.justWritten !== undefined && samePlace(base, this.justWritten);
    const throughD = steps > 1 && (this.constantInD === offset || (mayUseD && steps >= COST_THROUGH_D));
    let reached = offset;
    if (baseIsFresh && (steps < 2 || !this.dHolds(base)) && !(throughD && steps > COST_THROUGH_D)) {
      this.widenLast('A');
      reached = 0;
    } else if (Math.abs(walk) <= Math.min(steps + 1, mayUseD ? COST_THROUGH_D : Infinity)) {
      reached = offset - walk;
    } else if (this.dHolds(base)) {
      if (steps > 1) this.setA(offset);
      this.compute('A', steps > 1 ? 'D+A' : offset > 0 ? 'D+1' : offset < 0 ? 'D-1' : 'D');
    } else if (throughD) {
      this.loadConstant(offset);
      this.point(base, false);
      this.compute('A', 'D+M');
    } else {
      this.point(base, false);
      this.compute('A', offset > 0 ? 'M+1' : offset < 0 ? 'M-1' : 'M');
      reached = Math.sign(offset);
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
    this.arriving.set(label, common(this.d, this.arriving.get(label)));
    this.fallsThrough = jump !== 'JMP';
  }

  /** A label that only earlier calls of `jump` go to. D keeps what it holds on all the ways there. */
  join(name: string): void {
    const arriving = this.arriving.get(name);
    const known = this.fallsThrough ? common(this.d, arriving) : (arriving ?? []);
    this.label(name);
    this.d = known;
  }

  /** A label that anything may jump to. */
  label(name: string): void {
    this.code.label(name);
    this.forget();
  }

  /** The next instruction is reached only by a jump. */
  endPath(): void {
    this.forget();
    this.fallsThrough = false;
  }

  forget(): void {
    this.d = [];
    this.fallsThrough = true;
    this.movedA(undefined);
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
  if (Math.abs(value - inD) === 1) return value > inD ? 'D+1' : 'D-1';
  return value === -inD ? '-D' : value === ~inD ? '!D' : undefined;
}

function common(first: (Constant | Place)[], second = first): (Constant | Place)[] {
  return first.filter((known) =>
    second.some((other) =>
      known.kind === 'place'
        ? samePlace(other, known)
        : other.kind === 'constant' && other.value === known.value,
    ),
  );
}
