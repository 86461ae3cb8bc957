// Jack's types, which only `--strict` enforces.
import type { BinaryOperator } from '../syntax';

/** A type's name, `null`, or `undefined` where it cannot be known, as for an element of an array. */
export type Type = string | undefined;

export const PRIMITIVES: readonly string[] = ['int', 'char', 'boolean'];

export function isPrimitive(type: string): boolean {
  return PRIMITIVES.includes(type);
}

/** As the book has it, a `char` is a number, and an `Array` is an address, which may be a number or any object. */
export function fits(actual: Type, wanted: Type): boolean {
  if (actual === undefined || wanted === undefined || actual === wanted) return true;
  if ([actual, wanted].some((type) => type === 'boolean' || type === 'void')) return false;
  if (actual === 'Array' || wanted === 'Array') return true;
  if (actual === 'null' || wanted === 'null') return !isPrimitive(actual) && !isPrimitive(wanted);
  return isPrimitive(actual) && isPrimitive(wanted);
}

export function takesOperands(operator: BinaryOperator, left: Type, right: Type): boolean {
  if (operator === '=') return fits(left, right);
  const both = (type: string): boolean => fits(left, type) && fits(right, type);
  return both('int') || ((operator === '&' || operator === '|') && both('boolean'));
}

export function resultOf(operator: BinaryOperator, left: Type, right: Type): Type {
  if (operator === '<' || operator === '>' || operator === '=') return 'boolean';
  if (operator !== '&' && operator !== '|') return 'int';
  const known = left ?? right;
  return known === undefined || known === 'boolean' ? known : 'int';
}
