import { Bit, compOf, toWord } from '@n2t/hack';

export type Operation = 'add' | 'sub' | 'and' | 'or' | 'xor';

/** Something that is only known when the code runs. Its low 16 bits count. */
export interface Unknown {
  /**
   * A `join` depends on the way by which a block was reached. A `mask` is -1 if its test holds, and else 0. A `select`
   * is `left` if its mask is -1, and else `right`.
   */
  readonly kind: 'input' | 'load' | 'join' | 'mask' | 'select' | Operation;
  readonly left: Value | undefined;
  readonly right: Value | undefined;
  test: Test | undefined;
  mask: Unknown | undefined;
  /** The values that a join may have. */
  sources: Value[] | undefined;
  /** Its upper bits repeat bit 15, so it can be compared as it is. */
  readonly signed: boolean;
  uses: number;
  /** The WebAssembly local that holds it, if it has one. */
  local: number;
}

/** Whether a conditional jump with these three bits would be taken. */
export interface Test {
  readonly value: Value;
  readonly jump: number;
}

/**
 * `base + offset`, or a constant where there is no base. Keeping the offset apart is what lets a run of pushes
 * and pops share one base, one range test and no arithmetic on SP.
 */
export interface Value {
  readonly base: Unknown | undefined;
  readonly offset: number;
}

export function constant(value: number): Value {
  return { base: undefined, offset: toWord(value) };
}

export function unknown(kind: Unknown['kind'], signed: boolean, left?: Value, right?: Value): Unknown {
  return {
    kind,
    left,
    right,
    test: undefined,
    mask: undefined,
    sources: undefined,
    signed,
    uses: 0,
    local: -1,
  };
}

export function valueOf(base: Unknown | undefined, offset = 0): Value {
  return { base, offset: toWord(offset) };
}

export function same(a: Value, b: Value): boolean {
  return a.base === b.base && a.offset === b.offset;
}

export function isSigned({ base, offset }: Value): boolean {
  return !base || (base.signed && offset === 0);
}

/** What `value` is where it is known whether the test of `mask` holds. */
export function given(mask: Unknown, holds: boolean, value: Value): Value {
  const side = value.base?.mask === mask ? (holds ? value.base.left : value.base.right) : undefined;
  return side ? valueOf(side.base, side.offset + value.offset) : value;
}

const ZERO = constant(0);
const ONE = constant(1);
const MINUS_ONE = constant(-1);

/** The ALU over values, folding what it can. */
export class SymbolicAlu {
  /** @param define is told of each operation that has to be done at run time. */
  constructor(private readonly define: (result: Unknown) => void) {}

  compute(word: number, d: Value, y: Value): Value {
    // prettier-ignore
    switch (compOf(word & ~Bit.readM)) {
      case '0':   return ZERO;
      case '1':   return ONE;
      case '-1':  return MINUS_ONE;
      case 'D':   return d;
      case '!D':  return this.not(d);
      case '-D':  return this.sub(ZERO, d);
      case 'D+1': return this.add(d, ONE);
      case 'D-1': return this.add(d, MINUS_ONE);
      case 'A':   return y;
      case '!A':  return this.not(y);
      case '-A':  return this.sub(ZERO, y);
      case 'A+1': return this.add(y, ONE);
      case 'A-1': return this.add(y, MINUS_ONE);
      case 'D+A': return this.add(d, y);
      case 'D-A': return this.sub(d, y);
      case 'A-D': return this.sub(y, d);
      case 'D&A': return this.bitwise('and', d, y);
      case 'D|A': return this.bitwise('or', d, y);
      default:    return this.byControlBits(word, d, y);
    }
  }

  mask(test: Test): Unknown {
    const result = unknown('mask', true);
    result.test = test;
    this.define(result);
    return result;
  }

  select(mask: Unknown, ifHolds: Value, otherwise: Value): Value {
    if (same(ifHolds, otherwise)) return ifHolds;
    const result = this.operate('select', ifHolds, otherwise, isSigned(ifHolds) && isSigned(otherwise));
    result.mask = mask;
    return valueOf(result);
  }

  private byControlBits(word: number, x: Value, y: Value): Value {
    if (word & Bit.zeroX) x = ZERO;
    if (word & Bit.notX) x = this.not(x);
    if (word & Bit.zeroY) y = ZERO;
    if (word & Bit.notY) y = this.not(y);
    const out = word & Bit.add ? this.add(x, y) : this.bitwise('and', x, y);
    return word & Bit.notOut ? this.not(out) : out;
  }

  private not(x: Value): Value {
    return x.base ? valueOf(this.operate('xor', x, MINUS_ONE, isSigned(x))) : constant(~x.offset);
  }

  private add(x: Value, y: Value): Value {
    const base =
      x.base && y.base ? this.operate('add', valueOf(x.base), valueOf(y.base)) : (x.base ?? y.base);
    return valueOf(base, x.offset + y.offset);
  }

  sub(x: Value, y: Value): Value {
    return valueOf(this.subtractBases(x.base, y.base), x.offset - y.offset);
  }

  private subtractBases(x: Unknown | undefined, y: Unknown | undefined): Unknown | undefined {
    if (!y) return x;
    if (x === y) return undefined;
    // Hack code adds two words and takes one off again in place of the register that it lacks.
    if (x?.kind === 'add' && x.left?.base === y) return x.right?.base;
    if (x?.kind === 'add' && x.right?.base === y) return x.left?.base;
    if (y.kind === 'sub' && y.left?.base === x) return y.right?.base;
    return this.operate('sub', valueOf(x), valueOf(y));
  }

  private bitwise(kind: 'and' | 'or', x: Value, y: Value): Value {
    if (!x.base && !y.base) return constant(kind === 'and' ? x.offset & y.offset : x.offset | y.offset);
    const [neutral, absorbing] = kind === 'and' ? [MINUS_ONE, ZERO] : [ZERO, MINUS_ONE];
    if (same(x, absorbing) || same(y, neutral)) return x;
    if (same(y, absorbing) || same(x, neutral)) return y;
    // Such a constant decides all the upper bits.
    const isWide = ({ base, offset }: Value): boolean => !base && offset < 0 === (kind === 'or');
    return valueOf(this.operate(kind, x, y, (isSigned(x) && isSigned(y)) || isWide(x) || isWide(y)));
  }

  private operate(kind: Operation | 'select', left: Value, right: Value, signed = false): Unknown {
    const result = unknown(kind, signed, left, right);
    this.define(result);
    return result;
  }
}
