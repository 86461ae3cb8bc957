import { type BinaryOperator, Failure } from '@n2t/frontend';
import type { Arithmetic, Operand, Relation } from '../ir';
import type { Builder } from './builder';
import type { Calls } from './calls';
import type { Unit } from './unit';

// prettier-ignore
export const RELATIONS: Partial<Record<BinaryOperator, Relation>> =
  { '=': 'e', '!=': 'ne', '<': 'l', '<=': 'le', '>': 'g', '>=': 'ge' };
// prettier-ignore
const ARITHMETIC: Partial<Record<BinaryOperator, Arithmetic>> = {
  '+': 'add', '-': 'sub', '*': 'imul', '/': 'div', '%': 'rem',
  '&': 'and', '|': 'or', '^': 'xor', '<<': 'shl', '>>': 'sar', '>>>': 'shr',
};
const MATH: Partial<Record<Arithmetic, string>> = { imul: 'Math.multiply', div: 'Math.divide' };

export class Operators {
  constructor(
    private readonly out: Builder,
    private readonly unit: Unit,
    private readonly calls: Calls,
  ) {}

  /** Any but `&&` and `||`. */
  apply(operator: BinaryOperator, a: Operand, b: Operand, mayBeAddress = false): Operand {
    const { out, unit } = this;
    const [relation, op = 'add'] = [RELATIONS[operator], ARITHMETIC[operator]];
    if (relation) {
      const result = out.temp(unit.isJava);
      out.emit({ op: 'compare', relation }, [a, b], [result]);
      return result;
    }
    if (!unit.isJava && MATH[op] && unit.program.lookUp('Math')) return this.calls.byName(MATH[op], [a, b]);
    if (op === 'div' || op === 'rem') out.check('ne', b, 0, Failure.division);
    if (unit.isJava || op === 'and' || op === 'or') return out.compute(op, [a, b], unit.isJava);
    if (mayBeAddress && (op === 'add' || op === 'sub')) return this.addressArithmetic(op, a, b);
    return out.compute('wrap', [out.compute(op, [a, b], true)]);
  }

  /** Jack counts addresses in words. Whatever leaves 16 bits is the runtime's to sort out. */
  private addressArithmetic(op: 'add' | 'sub', a: Operand, b: Operand): Operand {
    const { out } = this;
    const result = out.compute(op, [a, b]);
    const [half, slow, done] = [out.newBlock(), out.newBlock(), out.newBlock()];
    out.branch('e', out.compute('wrap', [b]), b, half, slow);
    out.place(half);
    out.branch('e', out.compute('wrap', [result]), result, done, slow);
    out.place(slow);
    out.cold().emit({ op: 'call', callee: `n2t_${op}` }, [a, b], [result]);
    out.place(done);
    return result;
  }
}
