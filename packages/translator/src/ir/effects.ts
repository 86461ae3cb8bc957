import { KBD } from '@n2t/hack';
import type { Expression, Place } from './ir';
import { exactly, isWithin, rangeOf } from './ranges';

export function samePlace(a: Expression, b: Place): boolean {
  return (
    a.kind === 'place' && a.segment === b.segment && a.index === b.index && a.base?.index === b.base?.index
  );
}

/** Whether writing `written` can change what reading `read` gives. */
export function mayChange(written: Place, read: Place): boolean {
  if (read.segment === 'heap')
    return written.segment === 'heap' || (read.base !== undefined && samePlace(read.base, written));
  if (written.segment === 'scratch' || read.segment === 'scratch') return samePlace(written, read);
  return written.anywhere || read.anywhere || samePlace(written, read);
}

/** Whether writing `written` can change the value of `expression`. */
export function dependsOn(expression: Expression, written: Place): boolean {
  switch (expression.kind) {
    case 'place':
      return mayChange(written, expression);
    case 'load':
      return written.segment === 'heap' || dependsOn(expression.address, written);
    case 'unary':
      return dependsOn(expression.operand, written);
    case 'binary':
      return dependsOn(expression.left, written) || dependsOn(expression.right, written);
    default:
      return false;
  }
}

/** Popping is an expression's only effect, so one that does not pop can be moved or dropped. */
export function pops(expression: Expression): boolean {
  switch (expression.kind) {
    case 'unary':
      return pops(expression.operand);
    case 'binary':
      return pops(expression.left) || pops(expression.right);
    default:
      return expression.kind === 'pop';
  }
}

/** Reads of the keyboard keep their number and their order. */
export function isKeyboardRead(expression: Expression): boolean {
  return (
    expression.kind === 'load' && expression.address.kind === 'constant' && expression.address.value === KBD
  );
}

/** An address that is not known yet may still turn out to be the keyboard's. */
export function mayReadKeyboard(expression: Expression): boolean {
  return expression.kind === 'load' && isWithin(exactly(KBD), rangeOf(expression.address));
}
