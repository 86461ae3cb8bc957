import { type Access, isTemp, type Operand, type Temp } from '../ir';
import { registerName, type Target } from '../targets';
import type { Frame, Home } from './frame';
import type { Listing } from './listing';

/** Spells operands, and moves them about, for one procedure. */
export class Machine {
  readonly wordSize: number;

  constructor(
    readonly out: Listing,
    readonly target: Target,
    readonly frame: Frame,
  ) {
    this.wordSize = target.wordSize;
  }

  sizeOf(operand: Operand): number {
    return isTemp(operand) && operand.isNarrow ? 4 : this.wordSize;
  }

  /** An instruction with the suffix of its size. */
  put(mnemonic: string, size: number, ...operands: string[]): void {
    this.out.put(mnemonic + (size === 4 ? 'l' : 'q'), ...operands);
  }

  /** A whole register. */
  word(register: string): string {
    return registerName(register, this.wordSize);
  }

  spell(home: Home, size: number): string {
    return typeof home === 'string' ? registerName(home, size) : `${home}(${this.word('bp')})`;
  }

  homeOf(temp: Temp): Home {
    const home = this.frame.homes.get(temp);
    if (home === undefined) throw new Error(`temporary ${temp.id} has no home`);
    return home;
  }

  registerOf(operand: Operand): string | undefined {
    const home = isTemp(operand) ? this.homeOf(operand) : undefined;
    return typeof home === 'string' ? home : undefined;
  }

  isInMemory(operand: Operand): boolean {
    return isTemp(operand) && !this.registerOf(operand);
  }

  global(symbol: string, offset = 0): string {
    return `${symbol}${offset === 0 ? '' : `${offset > 0 ? '+' : ''}${offset}`}${this.target.isRelative ? '(%rip)' : ''}`;
  }

  /** As an instruction's source. It goes through `scratch` if it cannot be one as it is. */
  source(operand: Operand, size: number, scratch: string, mayBeMemory = true): string {
    const needsRegister = isTemp(operand)
      ? !mayBeMemory && this.isInMemory(operand)
      : typeof operand === 'string' && this.target.isRelative;
    if (needsRegister) return registerName(this.inRegister(operand, scratch), size);
    return isTemp(operand) ? this.spell(this.homeOf(operand), size) : `$${operand}`;
  }

  inRegister(operand: Operand, scratch: string): string {
    const register = this.registerOf(operand) ?? scratch;
    this.load(register, operand);
    return register;
  }

  /** It may change the flags. */
  load(register: string, operand: Operand, size = this.sizeOf(operand)): void {
    const name = registerName(register, size);
    if (operand === 0) this.put('xor', 4, registerName(register, 4), registerName(register, 4));
    else if (typeof operand === 'string' && this.target.isRelative)
      this.put('lea', size, this.global(operand), name);
    else if (typeof operand === 'number' && operand > 0)
      this.put('mov', 4, `$${operand}`, registerName(register, 4));
    else if (this.registerOf(operand) !== register)
      this.put('mov', size, this.source(operand, size, register), name);
  }

  /** Where to work out a result. */
  workplaceFor(result: Temp): string {
    return this.registerOf(result) ?? 'ax';
  }

  keep(register: string, result: Temp): void {
    const [home, size] = [this.homeOf(result), this.sizeOf(result)];
    if (home !== register) this.put('mov', size, registerName(register, size), this.spell(home, size));
  }

  /** It may use cx and dx. A narrow index is never negative, so the top of its register is clear. */
  address(base: Operand, index: Operand, { offset, size }: Access): string {
    const isFixed = typeof index === 'number' && Math.abs(index * size) < 2 ** 30;
    const displacement = offset + (isFixed ? index * size : 0);
    if (isFixed && typeof base === 'string') return this.global(base, displacement);
    const parts = [
      this.word(this.inRegister(base, 'dx')),
      ...(isFixed ? [] : [this.word(this.inRegister(index, 'cx')), size]),
    ];
    return `${displacement || ''}(${parts.join(',')})`;
  }

  /** Moves between registers as if all at once. */
  shuffle(wanted: readonly { from: string; to: string; size: number }[]): void {
    let moves = wanted.filter(({ from, to }) => from !== to);
    while (moves.length > 0) {
      const free = moves.find(({ to }) => !moves.some(({ from }) => from === to));
      const move = free ?? moves[0];
      const size = free ? free.size : this.wordSize;
      this.put(free ? 'mov' : 'xchg', size, registerName(move.from, size), registerName(move.to, size));
      const swapped = (register: string): string =>
        register === move.from ? move.to : register === move.to ? move.from : register;
      moves = moves
        .filter((each) => each !== move)
        .map((each) => (free ? each : { ...each, from: swapped(each.from) }))
        .filter(({ from, to }) => from !== to);
    }
  }
}
