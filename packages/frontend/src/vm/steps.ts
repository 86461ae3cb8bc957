import type { Span } from '@n2t/source';
import type { Step } from '../check/checked';
import type { ValueEmitter } from './values';
import type { VmWriter } from './writer';

/** One body's statements as VM code, with the official compiler's labels. */
export class StepEmitter {
  private ifCount = 0;
  private whileCount = 0;
  private readonly loops: { readonly id: number; continues: boolean }[] = [];

  /** @param returnsThis a `return` without a value gives the object, as a Java constructor's does. */
  constructor(
    private readonly out: VmWriter,
    private readonly values: ValueEmitter,
    private readonly returnsThis: boolean,
  ) {}

  steps(steps: readonly Step[]): VmWriter {
    for (const step of steps) this.step(step);
    return this.out;
  }

  private step(step: Step): unknown {
    const { out, values } = this;
    const { span } = step;
    switch (step.kind) {
      case 'evaluate':
        return values.evaluate(step.value);
      case 'if':
        return this.choose(step);
      case 'while': {
        const loop = { id: this.whileCount++, continues: false };
        out.at(span).flow('label', `WHILE_EXP${loop.id}`);
        values.push(step.condition).at(span).operate('not').flow('if-goto', `WHILE_END${loop.id}`);
        this.loops.push(loop);
        this.steps(step.body).at(span);
        this.loops.pop();
        if (loop.continues) out.flow('label', `WHILE_STEP${loop.id}`);
        return this.steps(step.step)
          .at(span)
          .flow('goto', `WHILE_EXP${loop.id}`)
          .flow('label', `WHILE_END${loop.id}`);
      }
      case 'break':
      case 'continue': {
        const loop = this.loops[this.loops.length - 1];
        loop.continues ||= step.kind === 'continue';
        return out.at(span).flow('goto', `${step.kind === 'break' ? 'WHILE_END' : 'WHILE_STEP'}${loop.id}`);
      }
      case 'return':
        if (step.value) return values.push(step.value).at(span).return();
        return (this.returnsThis ? out.at(span).push('pointer', 0) : out.at(span).constant(0)).return();
    }
  }

  /** Each arm is written as an `if` inside the `else` of the one before. */
  private choose({ arms, otherwise }: Step & { kind: 'if' }): void {
    const { out, values } = this;
    const ends: { id: number; span: Span }[] = [];
    for (const arm of arms) {
      const { condition, body, span } = arm;
      const id = this.ifCount++;
      values
        .push(condition)
        .at(span)
        .flow('if-goto', `IF_TRUE${id}`)
        .flow('goto', `IF_FALSE${id}`)
        .flow('label', `IF_TRUE${id}`);
      this.steps(body).at(span);
      if (otherwise || arm !== arms.at(-1)) {
        out.flow('goto', `IF_END${id}`);
        ends.push({ id, span });
      }
      out.flow('label', `IF_FALSE${id}`);
    }
    this.steps(otherwise ?? []);
    for (const { id, span } of ends.reverse()) out.at(span).flow('label', `IF_END${id}`);
  }
}
