import type { Span } from '@n2t/source';
import { ProcedureBuilder } from '../ir/builder';
import { binary, constant, type Expression, newVariable, type Procedure, unary } from '../ir/ir';
import { foldBinary } from '../passes/fold';

/** Factors below this have code of their own. */
const SMALL = 16;
/** After these bits of the factor, the routine looks whether any are left. */
const EXITS = [4, 6, 8, 11];

/** `x` times a constant, by shifts and additions. */
export function productOf(x: Expression, factor: number): Expression {
  const digits = signedDigits(Math.abs(factor));
  let product: Expression = digits.length > 0 ? x : constant(0);
  let shift = 0;
  for (const digit of digits.slice(1)) {
    shift++;
    if (digit === 0) continue;
    product = binary(digit > 0 ? 'add' : 'sub', binary('shl', product, constant(shift)), x);
    shift = 0;
  }
  product = foldBinary('shl', product, constant(shift));
  return factor < 0 ? unary('neg', product) : product;
}

export function wordsOfProduct(factor: number): number {
  const digits = signedDigits(Math.abs(factor));
  return digits.length + 3 * digits.filter((digit) => digit !== 0).length;
}

/** Binary digits of 1, 0 and -1, highest first, with as few as can be that are not 0: 15 is 16 - 1. */
function signedDigits(value: number): number[] {
  const digits: number[] = [];
  for (let rest = value; rest > 0; rest >>= 1) {
    const digit = rest % 2 === 0 ? 0 : rest % 4 === 1 || rest === 3 ? 1 : -1;
    digits.unshift(digit);
    rest -= digit;
  }
  return digits;
}

/** Multiplies any two words. A small factor goes through a jump table, and for any other the loop is unrolled. */
export function multiplier(name: string, origin: Span): Procedure {
  const code = new ProcedureBuilder(name, origin);
  const { procedure } = code;
  const [x, y, held, sum] = [
    code.parameter(),
    code.parameter(),
    newVariable(procedure),
    newVariable(procedure),
  ];
  const [small, swapped, positive, ordered, done] = [0, 1, 2, 3, 4].map(() => code.block());
  const isSmall = (value: Expression): Expression =>
    binary('eq', binary('and', value, constant(-SMALL)), constant(0));
  // The difference of two magnitudes has the right sign even if one is 32768.
  const isLess = (a: Expression, b: Expression): Expression =>
    binary('lt', foldBinary('sub', a, b), constant(0));

  code.leaveIf(isSmall(y), small).leaveIf(isSmall(x), swapped);
  code.when(isLess(y, constant(0)), () => code.assign(x, unary('neg', x)).assign(y, unary('neg', y)));
  code.leaveIf(unary('not', isLess(x, constant(0))), positive).assign(held, unary('neg', x));
  code.when(isLess(held, y), () => code.assign(x, unary('neg', y)).assign(y, held));
  code.goto(ordered).start(positive);
  code.when(isLess(x, y), () => code.assign(held, x).assign(x, y).assign(y, held));

  code.start(ordered).leaveIf(isSmall(y), small).assign(sum, constant(0));
  for (let bit = 0; bit < 16; bit++) {
    code.when(binary('and', y, constant(2 ** bit)), () => code.assign(sum, binary('add', sum, x)));
    if (EXITS.includes(bit)) code.leaveIf(isLess(y, constant(2 ** (bit + 1))), done);
    if (bit < 15) code.assign(x, binary('add', x, x));
  }
  code.start(done).return(sum);

  const cases = Array.from({ length: SMALL }, () => code.block());
  code.start(swapped).assign(held, x).assign(x, y).assign(y, held);
  code.start(small).switch(y, cases);
  cases.forEach((block, factor) => code.start(block).return(productOf(x, factor)));
  return procedure;
}
