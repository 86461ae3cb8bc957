import { Wasm, Writer } from '@n2t/wasm';
import { Field } from '../predecode';
import { Parameter } from './module';
import { isSigned, type Operation, type Test, type Unknown, type Value, valueOf } from './value';

const OPERATIONS: Record<Operation, Wasm> = {
  add: Wasm.Add,
  sub: Wasm.Sub,
  and: Wasm.And,
  or: Wasm.Or,
  xor: Wasm.Xor,
};
/** The comparison with zero for each conditional jump, JGT to JLE. */
const CONDITIONS = [Wasm.GtS, Wasm.Eq, Wasm.GeS, Wasm.LtS, Wasm.Ne, Wasm.LeS];

/** Writes the code that puts values on WebAssembly's stack, and hands out the locals that hold them. */
export class ValueEmitter {
  localCount = 0;

  constructor(private readonly out: Writer) {}

  newLocal(): number {
    return Parameter.Count + this.localCount++;
  }

  /** A result with only one use is computed there, since V8 takes longer over a function with many locals. */
  define(result: Unknown): void {
    if (result.uses < 2) return;
    this.compute(result);
    this.keep(result);
  }

  /** Takes it from the stack. */
  keep(result: Unknown): void {
    if (result.local < 0) result.local = this.newLocal();
    this.out.with(Wasm.Set, result.local);
  }

  push({ base, offset }: Value): void {
    const { out } = this;
    if (!base) return void out.const(offset);
    if (base.local >= 0) out.with(Wasm.Get, base.local);
    else this.compute(base);
    if (offset !== 0) out.const(offset).op(Wasm.Add);
  }

  pushSigned(value: Value): void {
    this.push(value);
    if (!isSigned(value)) this.out.op(Wasm.Extend16S);
  }

  pushTest({ value, jump }: Test): void {
    this.pushSigned(value);
    this.out.const(0).op(CONDITIONS[jump - 1]);
  }

  private compute({ kind, left, right, test, mask }: Unknown): void {
    if (test) return this.mask(test);
    if (!left || !right) throw new Error(`the JIT has used a ${kind} before it has a value`);
    if (mask) return this.select(valueOf(mask), left, right);
    this.push(left);
    this.push(right);
    this.out.op(OPERATIONS[kind as Operation]);
  }

  private mask(test: Test): void {
    const { out } = this;
    if (test.jump === Field.JumpIfNegative || test.jump === (Field.Jump ^ Field.JumpIfNegative)) {
      this.pushSigned(test.value);
      out.const(31).op(Wasm.ShrS);
      if (test.jump !== Field.JumpIfNegative) out.const(-1).op(Wasm.Xor);
    } else {
      out.const(0);
      this.pushTest(test);
      out.op(Wasm.Sub);
    }
  }

  /** Two values that are a constant apart need no conditional move, for which V8 would test the mask again. */
  private select(mask: Value, ifHolds: Value, otherwise: Value): void {
    const { out } = this;
    if (ifHolds.base !== otherwise.base) {
      for (const value of [ifHolds, otherwise, mask]) this.push(value);
      return void out.op(Wasm.Select);
    }
    const difference = ifHolds.offset - otherwise.offset;
    this.push(otherwise);
    this.push(mask);
    if (Math.abs(difference) !== 1) out.const(difference).op(Wasm.And);
    out.op(difference === 1 ? Wasm.Sub : Wasm.Add);
  }
}
