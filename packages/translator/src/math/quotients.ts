// Routines that divide by one constant. They test the sign of each difference, which is right for a magnitude of 32768 too.
import type { Span } from '@n2t/source';
import { ProcedureBuilder } from '../ir/builder';
import { binary, constant, type Expression, newVariable, type Place, type Procedure, unary } from '../ir/ir';
import { ANY } from '../ir/ranges';

/** A quotient of this many bits is found by a tree of tests, which keeps the dividend in D. */
const TREE_BITS = 5;
/** Long division skips to this bit if the quotient has none above it. */
const MIDDLE_BIT = 8;

/** The first is the one to call. It only chooses between the others, and is small enough to be inlined. */
export function dividers(name: string, divisor: number, origin: Span): Procedure[] {
  const [treeName, longName] = [`${name}, short`, `${name}, long`];
  const limit = divisor * 2 ** TREE_BITS;

  const code = new ProcedureBuilder(name, origin);
  const [x, quotient] = [code.parameter(), newVariable(code.procedure)];
  const long = code.block();
  code.leaveIf(isNegative(x), long);
  if (limit <= ANY.high) code.leaveIf(binary('gt', x, constant(limit - 1)), long);
  code.invoke(quotient, treeName, x).return(quotient);
  code.start(long).invoke(quotient, longName, x).return(quotient);
  return [code.procedure, tree(treeName, divisor, origin), longDivision(longName, treeName, divisor, origin)];
}

function tree(name: string, divisor: number, origin: Span): Procedure {
  const code = new ProcedureBuilder(name, origin);
  /** The quotient is from `low` to `high`, and `known` is the dividend less `taken`. */
  const search = (low: number, high: number, known: Place, taken: number): unknown => {
    if (low === high) return code.return(constant(low));
    const middle = Math.ceil((low + high) / 2);
    const [difference, below] = [newVariable(code.procedure), code.block()];
    code
      .assign(difference, binary('add', known, constant(taken - middle * divisor)))
      .leaveIf(isNegative(difference), below);
    search(middle, high, difference, middle * divisor);
    code.start(below);
    return search(low, middle - 1, difference, middle * divisor);
  };
  search(0, Math.min(2 ** TREE_BITS - 1, Math.floor(32768 / divisor)), code.parameter(), 0);
  return code.procedure;
}

function longDivision(name: string, treeName: string, divisor: number, origin: Span): Procedure {
  const code = new ProcedureBuilder(name, origin);
  const x = code.parameter();
  const [rest, quotient, difference, low] = [0, 1, 2, 3].map(() => newVariable(code.procedure));
  const less = (bit: number): Expression => binary('add', rest, constant(-divisor * 2 ** bit));
  const topBit = Math.floor(Math.log2(32768 / divisor));
  const middle = code.block();

  code.assign(quotient, constant(0)).assign(rest, x);
  code.when(isNegative(x), () => code.assign(rest, unary('neg', x)));
  if (topBit > MIDDLE_BIT) code.leaveIf(isNegative(less(MIDDLE_BIT)), middle);
  for (let bit = topBit; bit >= TREE_BITS; bit--) {
    if (bit === MIDDLE_BIT - 1) code.start(middle);
    code.assign(difference, less(bit));
    code.when(unary('not', isNegative(difference)), () =>
      code.assign(rest, difference).assign(quotient, binary('add', quotient, constant(2 ** bit))),
    );
  }
  code.invoke(low, treeName, rest).assign(quotient, binary('add', quotient, low));
  code.when(isNegative(x), () => code.return(unary('neg', quotient)));
  return code.return(quotient).procedure;
}

function isNegative(value: Expression): Expression {
  return binary('lt', value, constant(0));
}
