// Multiplies by a constant with shifts and additions, and divides by one with a routine made for it.
import {
  assign,
  type Block,
  constant,
  type Expression,
  type Invoke,
  invokesIn,
  newVariable,
  type Procedure,
  type Statement,
  unary,
} from '../ir/ir';
import { type Module, nameOf } from '../ir/module';
import { multiplier, productOf, wordsOfProduct } from './products';
import { dividers } from './quotients';

export const MULTIPLY = 'Math.multiply';
export const DIVIDE = 'Math.divide';

/** The words that a call with two arguments takes. */
const CALL_SIZE = 12;
const MOST_DIVISORS = 8;

/** A long multiplication is written out in `isWarm` code, and a divisor gets its routine in `isHot` code. */
export function reduceMath(
  module: Module,
  isWarm: (block: Block) => boolean,
  isHot: (block: Block) => boolean,
): void {
  const routines = new Map<number, string>();
  for (const procedure of [...module.procedures.values()]) {
    for (const block of procedure.blocks) {
      block.statements = block.statements.flatMap((statement) => {
        if (statement.kind !== 'invoke' || (statement.callee !== MULTIPLY && statement.callee !== DIVIDE))
          return statement;
        if (statement.arguments.length !== 2) return statement;
        const reduced =
          statement.callee === MULTIPLY
            ? multiply(statement, procedure, isWarm(block))
            : divide(statement, procedure, isHot(block), module, routines);
        if (reduced) module.stale.add(procedure);
        return reduced ?? statement;
      });
    }
  }
}

/** If hot code still multiplies, it gets a routine that is larger and faster than any that suits every level. */
export function speedUpMultiply(module: Module, isHot: (block: Block) => boolean): void {
  const old = module.procedures.get(MULTIPLY);
  const multiplies = (block: Block): boolean =>
    isHot(block) && invokesIn(block).some(({ callee }) => callee === MULTIPLY);
  if (
    old?.parameters.length !== 2 ||
    ![...module.procedures.values()].some(({ blocks }) => blocks.some(multiplies))
  )
    return;
  module.stale.delete(old);
  module.add(multiplier(MULTIPLY, old.origin));
}

function multiply(
  { arguments: given, place, origin }: Invoke,
  caller: Procedure,
  isWarm: boolean,
): Statement[] | undefined {
  const [operand, factor] = given[0].kind === 'constant' ? [given[1], given[0]] : given;
  if (factor.kind !== 'constant') return undefined;
  if (wordsOfProduct(factor.value) > CALL_SIZE && !isWarm && operand.kind !== 'constant') return undefined;
  const x = newVariable(caller);
  return [
    assign(x, operand, origin),
    assign(place ?? newVariable(caller), productOf(x, factor.value), origin),
  ];
}

function divide(
  { arguments: [x, y], place, origin }: Invoke,
  caller: Procedure,
  isHot: boolean,
  module: Module,
  routines: Map<number, string>,
): Statement[] | undefined {
  if (y.kind !== 'constant' || y.value === 0) return undefined;
  const result = place ?? newVariable(caller);
  if (x.kind === 'constant') return [assign(result, constant(Math.trunc(x.value / y.value)), origin)];
  const divisor = Math.abs(y.value);
  const signed = (quotient: Expression): Statement =>
    assign(result, y.value < 0 ? unary('neg', quotient) : quotient, origin);
  if (divisor === 1) return [signed(x)];

  // A routine from an earlier pass has since been fitted to the calls that it had then.
  const callee = routines.get(divisor) ?? module.unusedName(`${DIVIDE} by ${divisor}`);
  if (!routines.has(divisor)) {
    if (!isHot || divisor > 32767 || routines.size >= MOST_DIVISORS) return undefined;
    for (const procedure of dividers(callee, divisor, module.get(DIVIDE).origin)) {
      module.add(procedure);
      module.arithmetic.add(nameOf(procedure));
    }
    routines.set(divisor, callee);
  }
  const quotient = newVariable(caller);
  return [{ kind: 'invoke', callee, arguments: [x], place: quotient, origin }, signed(quotient)];
}
