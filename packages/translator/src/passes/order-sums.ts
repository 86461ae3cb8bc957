// Puts the terms of each sum in the order that is cheapest on Hack: first what needs D to be worked out, then what can
// be added straight from memory, and last the word that the sum goes to.
import { isKeyboardRead } from '../ir/effects';
import { type Expression, type Procedure, type Statement, type Terminator } from '../ir/ir';
import { printExpression } from '../ir/print';
import { expressionOf, isSum, sumOf, type Term } from '../ir/sums';
import { contains, mapBlock, mapChildren } from '../ir/walk';
import { foldBinary } from './fold';

/** A field that is further into its object than this is reached through D. */
const NEAR = 3;

export function orderSums({ blocks }: Procedure): void {
  for (const block of blocks)
    mapBlock(block, (operand, step) =>
      contains(operand, isKeyboardRead)
        ? operand
        : order(operand, 'value' in step && step.value === operand ? step : undefined),
    );
}

function order(node: Expression, writer?: Statement | Terminator): Expression {
  if (!isSum(node)) return mapChildren(node, (child) => order(child));
  const sum = sumOf(node);
  const terms = sum.terms.map((term) => ({ ...term, value: order(term.value) }));
  const old = writer && oldValueOf(writer);
  const updated =
    old && terms.find(({ value, isSubtracted }) => !isSubtracted && printExpression(value) === old);
  const rest = terms.filter((term) => term !== updated).sort((a, b) => effortOf(b) - effortOf(a));
  const total = expressionOf({ terms: rest, offset: sum.offset });
  return updated ? foldBinary('add', updated.value, total) : total;
}

function oldValueOf(writer: Statement | Terminator): string | undefined {
  if (writer.kind === 'assign') return printExpression(writer.place);
  return writer.kind === 'store' ? `[${printExpression(writer.address)}]` : undefined;
}

function effortOf({ value }: Term): number {
  if (value.kind === 'place') return 0;
  if (value.kind !== 'load') return 3;
  const { terms, offset } = sumOf(value.address);
  if (terms.length > 1 || terms.some((term) => term.value.kind !== 'place' || term.isSubtracted)) return 3;
  return terms.length > 0 && Math.abs(offset) > NEAR ? 2 : 0;
}
