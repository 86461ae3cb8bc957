// Multiplies by a constant with shifts and additions, and divides by one with a routine made for it.
import type { Span } from '@n2t/source';
import {
  assign,
  binary,
  type Block,
  constant,
  type Expression,
  type Invoke,
  newVariable,
  type Place,
  type Procedure,
  type Statement,
  type Terminator,
  unary,
  variable,
} from '../ir/ir';
import type { Module } from '../ir/module';
import { foldBinary } from './fold';

export const MULTIPLY = 'Math.multiply';
export const DIVIDE = 'Math.divide';

/** The words that a call with two arguments takes. */
const CALL_SIZE = 12;
const MOST_DIVIDERS = 12;
/** A quotient of this many bits or fewer skips the steps for the others. */
const SMALL_QUOTIENT_BITS = 5;

/** A long multiplication is written out in `isWarm` code, and a divisor gets its routine in `isHot` code. */
export function reduceMath(
  module: Module,
  isWarm: (block: Block) => boolean,
  isHot: (block: Block) => boolean,
): void {
  const dividers = new Map<number, string>();
  for (const procedure of [...module.procedures.values()]) {
    for (const block of procedure.blocks) {
      block.statements = block.statements.flatMap((statement) => {
        if (statement.kind !== 'invoke' || (statement.callee !== MULTIPLY && statement.callee !== DIVIDE))
          return statement;
        if (statement.arguments.length !== 2) return statement;
        const reduced =
          statement.callee === MULTIPLY
            ? multiply(statement, procedure, isWarm(block))
            : divide(statement, procedure, isHot(block), module, dividers);
        if (reduced) module.stale.add(procedure);
        return reduced ?? statement;
      });
    }
  }
}

function multiply(
  { arguments: given, place, origin }: Invoke,
  caller: Procedure,
  isWarm: boolean,
): Statement[] | undefined {
  const [operand, factor] = given[0].kind === 'constant' ? [given[1], given[0]] : given;
  if (factor.kind !== 'constant') return undefined;
  const digits = signedDigits(Math.abs(factor.value));
  const size = digits.length + 3 * digits.filter((digit) => digit !== 0).length;
  if (size > CALL_SIZE && !isWarm && operand.kind !== 'constant') return undefined;

  const x = newVariable(caller);
  let product: Expression = digits.length > 0 ? x : constant(0);
  let shift = 0;
  for (const digit of digits.slice(1)) {
    shift++;
    if (digit === 0) continue;
    product = binary(digit > 0 ? 'add' : 'sub', binary('shl', product, constant(shift)), x);
    shift = 0;
  }
  product = foldBinary('shl', product, constant(shift));
  return [
    assign(x, operand, origin),
    assign(place ?? newVariable(caller), factor.value < 0 ? unary('neg', product) : product, origin),
  ];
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

function divide(
  { arguments: [x, y], place, origin }: Invoke,
  caller: Procedure,
  isHot: boolean,
  module: Module,
  dividers: Map<number, string>,
): Statement[] | undefined {
  if (y.kind !== 'constant' || y.value === 0) return undefined;
  const result = place ?? newVariable(caller);
  if (x.kind === 'constant') return [assign(result, constant(Math.trunc(x.value / y.value)), origin)];
  const divisor = Math.abs(y.value);
  const signed = (quotient: Expression): Statement =>
    assign(result, y.value < 0 ? unary('neg', quotient) : quotient, origin);
  if (divisor === 1) return [signed(x)];

  // A routine from an earlier pass has since been fitted to the calls that it had then.
  const callee = dividers.get(divisor) ?? module.unusedName(`${DIVIDE} by ${divisor}`);
  if (!dividers.has(divisor)) {
    if (!isHot || divisor > 32767 || dividers.size >= MOST_DIVIDERS) return undefined;
    module.add(divider(callee, divisor, module.get(DIVIDE).origin));
    dividers.set(divisor, callee);
  }
  const quotient = newVariable(caller);
  return [{ kind: 'invoke', callee, arguments: [x], place: quotient, origin }, signed(quotient)];
}

/** Long division, unrolled. It tests the sign of each difference, which is right for a magnitude of 32768 too. */
function divider(name: string, divisor: number, origin: Span): Procedure {
  const [x, rest, quotient, difference] = [0, 1, 2, 3].map(variable);
  const blocks: Block[] = [];
  const block = (statements: Statement[], terminator: Terminator): Block => {
    blocks.unshift({ label: undefined, statements, terminator });
    return blocks[0];
  };
  const goto = (target: Block): Terminator => ({ kind: 'goto', target, origin });
  const ifNegative = (value: Expression, ifTrue: Block, ifFalse: Block): Terminator => ({
    kind: 'branch',
    condition: binary('lt', value, constant(0)),
    ifTrue,
    ifFalse,
    origin,
  });
  const set = (place: Place, value: Expression): Statement => assign(place, value, origin);
  const less = (amount: number): Expression => binary('add', rest, constant(-amount));

  // Built from the last block to the first.
  const negated = block([], { kind: 'return', value: unary('neg', quotient), origin });
  let next = block([], ifNegative(x, negated, block([], { kind: 'return', value: quotient, origin })));
  let smallSteps: Block | undefined;
  for (let bit = 0; divisor * 2 ** bit <= 32768; bit++) {
    if (bit === SMALL_QUOTIENT_BITS) smallSteps = next;
    const taken = block(
      [set(rest, difference), set(quotient, binary('add', quotient, constant(2 ** bit)))],
      goto(next),
    );
    next = block([set(difference, less(divisor * 2 ** bit))], ifNegative(difference, next, taken));
  }
  if (smallSteps) next = block([], ifNegative(less(divisor * 2 ** SMALL_QUOTIENT_BITS), smallSteps, next));
  const magnitude = block([set(rest, unary('neg', x))], goto(next));
  block([set(quotient, constant(0)), set(rest, x)], ifNegative(x, magnitude, next));
  return { name, localCount: 0, parameters: [x], variableCount: 4, blocks, origin };
}
