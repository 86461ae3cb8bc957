// Brings statements that differ only in their constants to one form, and takes the constants out.
import {
  binary,
  constant,
  type Expression,
  isVariable,
  type Place,
  type Statement,
  type Store,
  variable,
} from '../ir/ir';
import { printExpression, printStatement } from '../ir/print';
import { contains, mapChildren, mapOperands, rewrite } from '../ir/walk';

/** A statement, or a few that work together. */
export interface Row {
  /** The statements, with their inputs numbered from 0 and then their own variables. */
  readonly model: readonly Statement[];
  readonly inputs: readonly Expression[];
  readonly constants: readonly number[];
  /** The same for rows with the same model, whatever their constants. */
  readonly shape: string;
}

/** Every constant store has the form `[base + offset] = ([base + offset] & kept) | set`. */
export const KEPT_COLUMN = 2;

export function rowOf(statements: readonly Statement[]): Row {
  const masked = statements.length === 1 && statements[0].kind === 'store' && asMaskedStore(statements[0]);
  const { model, inputs } = masked || numberVariables(statements.map(withOffsets));
  const constants: number[] = [];
  const blank = mapConstants(model, (value) => (constants.push(value), constant(0)));
  return { model, inputs, constants, shape: blank.map(printStatement).join('; ') };
}

/** Replaces the constants in order. The count of a shift has to stay a constant, and is left. */
export function mapConstants(
  model: readonly Statement[],
  change: (value: number) => Expression,
): Statement[] {
  const map = (node: Expression): Expression => {
    if (node.kind === 'constant') return change(node.value);
    const isShift = node.kind === 'binary' && node.operator === 'shl';
    return isShift ? { ...node, left: map(node.left) } : mapChildren(node, map);
  };
  return model.map((statement) => mapOperands(statement, map));
}

/** Sprites and arrays all get this one shape. No store can change the base, so the caller works it out once. */
function asMaskedStore(store: Store): Pick<Row, 'model' | 'inputs'> | undefined {
  const [base, offset] = splitOffset(store.address);
  const masks = masksOf(
    store.value,
    printExpression({ kind: 'load', address: store.address, origin: store.origin }),
  );
  if (!masks || contains(base, ({ kind }) => kind === 'load')) return undefined;
  const address = binary('add', variable(0), constant(offset));
  const old: Expression = { kind: 'load', address, origin: store.origin };
  const value = binary('or', binary('and', old, constant(masks.kept)), constant(masks.set));
  return { model: [{ ...store, address, value }], inputs: [base] };
}

function masksOf(value: Expression, old: string): { kept: number; set: number } | undefined {
  if (value.kind === 'constant') return { kept: 0, set: value.value };
  if (value.kind === 'load') return printExpression(value) === old ? { kept: -1, set: 0 } : undefined;
  if (value.kind !== 'binary' || value.right.kind !== 'constant') return undefined;
  const [inner, mask] = [masksOf(value.left, old), value.right.value];
  if (inner && value.operator === 'or') return { ...inner, set: inner.set | mask };
  return inner && value.operator === 'and' ? { kept: inner.kept & mask, set: inner.set & mask } : undefined;
}

function splitOffset(value: Expression): [base: Expression, offset: number] {
  if (value.kind === 'constant') return [constant(0), value.value];
  const hasOffset = value.kind === 'binary' && value.operator === 'add' && value.right.kind === 'constant';
  return hasOffset ? [value.left, value.right.value] : [value, 0];
}

/** Folding has dropped each `+ 0`, which would set its row apart from the others. */
export function withOffsets(statement: Statement): Statement {
  const withOffset = (value: Expression): Expression => {
    const [base, offset] = splitOffset(value);
    return value.kind === 'constant' ? value : binary('add', base, constant(offset));
  };
  return mapOperands(statement, (operand) =>
    withOffset(
      rewrite(operand, (node) =>
        node.kind === 'load' ? { ...node, address: withOffset(node.address) } : node,
      ),
    ),
  );
}

function numberVariables(statements: readonly Statement[]): Pick<Row, 'model' | 'inputs'> {
  const [inputs, own]: Place[][] = [[], []];
  const positionIn = (places: Place[], { index }: Place): number =>
    places.findIndex((each) => each.index === index);
  const forEachPlace = (read: (place: Place) => Place, write: (place: Place) => Place): Statement[] =>
    statements.map((statement) =>
      mapOperands(
        statement,
        (operand) => rewrite(operand, (node) => (node.kind === 'place' ? read(node) : node)),
        write,
      ),
    );
  forEachPlace(
    (place) => {
      if (isVariable(place) && positionIn(own, place) < 0 && positionIn(inputs, place) < 0)
        inputs.push(place);
      return place;
    },
    (place) => (own.push(place), place),
  );
  // What is known of a place in this row may not hold in the others.
  const renamed = (place: Place): Place =>
    isVariable(place) ? variable(positionIn([...inputs, ...own], place)) : { ...place, range: undefined };
  return { model: forEachPlace(renamed, renamed), inputs };
}
