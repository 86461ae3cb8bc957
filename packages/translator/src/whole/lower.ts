// Replaces variables and statics by their slots, and an access at a fixed distance from a slot by a place.
import { KBD } from '@n2t/hack';
import { isArithmetic, isReachable } from '../select/expressions';
import { dependsOn } from '../ir/effects';
import {
  type Assign,
  assign,
  binary,
  type Expression,
  type Invoke,
  isVariable,
  type Place,
  type Procedure,
  scratch,
  type Statement,
  type Store,
} from '../ir/ir';
import { printExpression } from '../ir/print';
import { isBoolean } from '../ir/ranges';
import { mapOperands, mapTerminator, rewrite } from '../ir/walk';
import type { Frame, Layout } from './ram-layout';

const ADDRESS = scratch(1);

/** Gives the slots that each call must save. */
export function lower(procedure: Procedure, frame: Frame, { statics }: Layout): Map<Invoke, Place[]> {
  const slotOfVariable = (variable: number, range?: Place['range']): Place => ({
    kind: 'place',
    segment: 'slot',
    index: frame.addresses[variable],
    anywhere: false,
    variable,
    range,
  });
  const slotOf = (place: Place): Place =>
    isVariable(place)
      ? slotOfVariable(place.index, place.range)
      : { ...place, segment: 'slot', index: statics.get(place.index) ?? 0 };
  const lowerNode = (node: Expression): Expression => {
    if (node.kind === 'place') return slotOf(node);
    return (node.kind === 'load' && asPlace(node.address, node.origin)) || node;
  };
  const lowerExpression = (expression: Expression): Expression => rewrite(expression, lowerNode);

  const saved = new Map<Invoke, Place[]>();
  procedure.parameters = procedure.parameters.map(slotOf);
  for (const block of procedure.blocks) {
    block.statements = block.statements.flatMap((original): Statement | Statement[] => {
      const statement = mapOperands(original, lowerExpression, slotOf);
      if (statement.kind === 'invoke')
        saved.set(
          statement,
          frame.saved.get(original as Invoke)?.map((variable) => slotOfVariable(variable)) ?? [],
        );
      if (statement.kind === 'assign') return inSteps(statement);
      return statement.kind === 'store' ? lowerStore(statement) : statement;
    });
    block.terminator = mapTerminator(block.terminator, lowerExpression);
  }
  return saved;
}

/** The keyboard stays a load, since what a place holds is remembered. */
function asPlace(address: Expression, origin: Place['origin']): Place | undefined {
  const heap = (base: Place | undefined, index: number): Place => ({
    kind: 'place',
    segment: 'heap',
    index,
    anywhere: false,
    base,
    origin,
  });
  if (address.kind === 'constant') return address.value === KBD ? undefined : heap(undefined, address.value);
  const hasOffset =
    address.kind === 'binary' && address.operator === 'add' && address.right.kind === 'constant';
  const [base, offset] = hasOffset ? [address.left, address.right.value] : [address, 0];
  return base.kind === 'place' && base.segment !== 'heap' ? heap(base, offset) : undefined;
}

/** Where one operand has to be set aside while the other is worked out, the target can hold it. */
function inSteps(statement: Assign): Statement[] {
  const { place, value, origin } = statement;
  if (value.kind !== 'binary' || !isArithmetic(value.operator) || isBoolean(value)) return [statement];
  const { operator, left, right } = value;
  if (isReachable(right) || (isReachable(left) && left.kind !== 'binary') || dependsOn(right, place))
    return [statement];
  return [...inSteps(assign(place, left, origin)), assign(place, binary(operator, place, right), origin)];
}

function lowerStore(store: Store): Statement[] {
  const { address, value, origin } = store;
  const near = asPlace(address, origin);
  const isUpdate = near && !isReachable(near) && !isReachable(value);
  if (near && !isUpdate) return [assign(near, value, origin)];
  if (isReachable(value)) return [store];

  // The address is worked out once, for the store and for any load of the same word.
  const target: Place = { kind: 'place', segment: 'heap', index: 0, anywhere: false, base: ADDRESS, origin };
  const text = printExpression(near ?? { kind: 'load', address, origin });
  const shared = rewrite(value, (node) =>
    (node.kind === 'load' || node.kind === 'place') && printExpression(node) === text ? target : node,
  );
  return near && shared === value
    ? [assign(near, value, origin)]
    : [assign(ADDRESS, address, origin), assign(target, shared, origin)];
}
