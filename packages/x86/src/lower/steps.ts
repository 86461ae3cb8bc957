import type { Method, Step } from '@n2t/frontend';
import type { Block } from '../ir';
import type { Builder } from './builder';
import type { Values } from './values';

/** Jack's `while` goes on only for this. */
const JACK_TRUE = -1;

export class Steps {
  private readonly loops: Record<'break' | 'continue', Block>[] = [];

  constructor(
    private readonly out: Builder,
    private readonly values: Values,
    private readonly method?: Method,
  ) {}

  lower(steps: readonly Step[]): void {
    for (const step of steps) this.step(step);
  }

  private step(step: Step): void {
    const { out, values, method } = this;
    const isJack = method?.owner.dialect === 'jack';
    out.at(step.span);
    switch (step.kind) {
      case 'evaluate':
        return void values.lower(step.value);
      case 'if': {
        const ends = step.arms.map(({ condition, body, span }) => {
          const [yes, no, done] = [out.at(span).newBlock(), out.newBlock(), out.newBlock()];
          values.branch(condition, yes, no);
          out.place(yes);
          this.lower(body);
          out.jump(done);
          out.place(no);
          return done;
        });
        this.lower(step.otherwise ?? []);
        for (const done of ends.reverse()) out.place(done);
        return;
      }
      case 'while': {
        // The test comes last, so that a trip takes one jump.
        const [body, next, test, done] = [out.newBlock(1), out.newBlock(1), out.newBlock(1), out.newBlock()];
        out.jump(test);
        out.depth++;
        this.loops.push({ break: done, continue: next });
        out.place(body);
        this.lower(step.body);
        this.loops.pop();
        out.place(next);
        this.lower(step.step);
        out.at(step.span).place(test);
        values.branch(step.condition, body, done, isJack ? JACK_TRUE : undefined);
        out.depth--;
        return void out.place(done);
      }
      case 'break':
      case 'continue':
        return out.jump(this.loops[this.loops.length - 1][step.kind]);
      case 'return': {
        if (method?.kind === 'constructor') return out.return([]);
        const words = step.value ? values.as(step.value, method?.returnType) : isJack ? [0] : [];
        return out.at(step.span).return(words);
      }
    }
  }
}
