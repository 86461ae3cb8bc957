import { type Instruction, isCommutative, type Operand, type Relation } from '../ir';

/** Whether a relation holds, where its operands alone say so. */
export function decide(relation: Relation, a: Operand, b: Operand): boolean | undefined {
  if (a === b) return decideNumbers(relation, 0, 0);
  if (typeof a === 'number' && typeof b === 'number') return decideNumbers(relation, a, b);
  const areDistinct = typeof a === 'string' && (typeof b === 'string' || b === 0);
  return areDistinct && (relation === 'e' || relation === 'ne') ? relation === 'ne' : undefined;
}

function decideNumbers(relation: Relation, a: number, b: number): boolean {
  // prettier-ignore
  switch (relation) {
    case 'e': return a === b;
    case 'ne': return a !== b;
    case 'l': return a < b;
    case 'le': return a <= b;
    case 'g': return a > b;
    case 'ge': return a >= b;
    case 'b': return a >>> 0 < b >>> 0;
    case 'be': return a >>> 0 <= b >>> 0;
    case 'a': return a >>> 0 > b >>> 0;
    case 'ae': return a >>> 0 >= b >>> 0;
  }
}

/** The value of an instruction, where it needs no work. A constant operand is put second if it can be. */
export function fold({ op, operands, results }: Instruction): Operand | undefined {
  if (isCommutative(op) && typeof operands[0] === 'number') operands.reverse();
  const [a, b] = operands;
  if (op === 'move') return a;
  if (op === 'wrap') return typeof a === 'number' ? (a << 16) >> 16 : undefined;
  if (typeof b !== 'number') return undefined;
  if (typeof a === 'number') return calculate(op, a, b);
  if (b === 0 && (op === 'and' || op === 'imul')) return 0;
  const isIdentity =
    b === 0 ? ['add', 'sub', 'or', 'xor', 'shl', 'sar', 'shr'].includes(op) : b === 1 && op === 'imul';
  return isIdentity && typeof a === 'object' && a.isNarrow === results[0].isNarrow ? a : undefined;
}

function calculate(op: Instruction['op'], a: number, b: number): number | undefined {
  // prettier-ignore
  switch (op) {
    case 'add': return (a + b) | 0;
    case 'sub': return (a - b) | 0;
    case 'imul': return Math.imul(a, b);
    case 'div': return (a / b) | 0;
    case 'rem': return (a % b) | 0;
    case 'and': return a & b;
    case 'or': return a | b;
    case 'xor': return a ^ b;
    case 'shl': return a << b;
    case 'sar': return a >> b;
    case 'shr': return (a >>> b) | 0;
    default: return undefined;
  }
}
