import type { Span } from '@n2t/source';
import type { Command, FlowCommand, FunctionCommand, Operator, PopCommand, Segment } from '@n2t/vm';

/** Collects the commands of one file. */
export class VmWriter {
  readonly commands: Command[] = [];
  private labelCount = 0;

  /** @param span the origin of what is written next. */
  constructor(public span: Span) {}

  at(span: Span): this {
    this.span = span;
    return this;
  }

  /** `writeBody` gives the number of locals, which is known only then. */
  function(
    name: string,
    writeBody: () => number,
    names?: Pick<FunctionCommand, 'variables' | 'hasThis'>,
  ): this {
    const span = this.origin();
    const header = {
      kind: 'function',
      name,
      nameSpan: span,
      localCount: 0,
      span,
      ...names,
    } satisfies Command;
    this.labelCount = 0;
    this.add(header);
    header.localCount = writeBody();
    return this;
  }

  push(segment: Segment, index: number): this {
    return this.add({ kind: 'push', segment, index, span: this.origin() });
  }

  /** True comes out as the official compiler's `push constant 0` and `not`. */
  constant(value: number): this {
    return value < 0 ? this.push('constant', ~value).operate('not') : this.push('constant', value);
  }

  arguments(count: number): this {
    for (let index = 0; index < count; index++) this.push('argument', index);
    return this;
  }

  pop(segment: PopCommand['segment'], index: number): this {
    return this.add({ kind: 'pop', segment, index, span: this.origin() });
  }

  discard(): this {
    return this.pop('temp', 0);
  }

  operate(...operators: Operator[]): this {
    for (const operator of operators) this.add({ kind: 'arithmetic', operator, span: this.origin() });
    return this;
  }

  freshLabel(stem: string): string {
    return `${stem}_${this.labelCount++}`;
  }

  flow(kind: FlowCommand['kind'], name: string): this {
    return this.add({ kind, name, nameSpan: this.span, span: this.origin() });
  }

  gotoTable(first: number, labels: readonly string[]): this {
    return this.add({ kind: 'goto-table', first, labels, span: this.origin() });
  }

  call(name: string, argumentCount: number): this {
    return this.add({ kind: 'call', name, nameSpan: this.span, argumentCount, span: this.origin() });
  }

  return(): this {
    return this.add({ kind: 'return', span: this.origin() });
  }

  /** No two commands share a span, so that an origin tells which of them it is. */
  private origin(): Span {
    const { file, start, end } = this.span;
    return { file, start, end };
  }

  private add(command: Command): this {
    this.commands.push(command);
    return this;
  }
}
