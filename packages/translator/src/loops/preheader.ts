import type { Span } from '@n2t/source';
import {
  assign,
  type Block,
  type Expression,
  newVariable,
  type Place,
  type Procedure,
  type Statement,
} from '../ir/ir';
import { printExpression } from '../ir/print';
import { rewrite } from '../ir/walk';

/** What runs once before a loop, when it is sure to make a trip. */
export class Preheader {
  readonly blocks: Block[] = [];
  /** Whether it can refuse to go on, so that the loop as it was has to be kept. */
  hasGuards = false;
  private readonly held = new Map<string, Place>();

  constructor(
    private readonly procedure: Procedure,
    private readonly fallback: Block,
    readonly origin: Span,
  ) {
    this.addBlock();
  }

  get isEmpty(): boolean {
    return this.blocks[0].statements.length === 0 && !this.hasGuards;
  }

  add(statement: Statement): void {
    this.blocks[this.blocks.length - 1].statements.push(statement);
  }

  /** A new variable, which starts with this value. */
  start(value: Expression): Place {
    const place = newVariable(this.procedure);
    this.add(assign(place, withoutRanges(value), this.origin));
    return place;
  }

  /** A variable that keeps this value. */
  hold(value: Expression): Place {
    if (value.kind === 'place') return { ...value, range: undefined };
    const text = printExpression(value);
    const place = this.held.get(text) ?? this.start(value);
    this.held.set(text, place);
    return place;
  }

  /** Leaves for the fallback if the condition is true. */
  refuseIf(condition: Expression): void {
    const last = this.blocks[this.blocks.length - 1];
    const ifFalse = this.addBlock();
    last.terminator = {
      kind: 'branch',
      condition: withoutRanges(condition),
      ifTrue: this.fallback,
      ifFalse,
      origin: this.origin,
    };
    this.hasGuards = true;
  }

  leadTo(target: Block): void {
    this.blocks[this.blocks.length - 1].terminator = { kind: 'goto', target, origin: this.origin };
  }

  private addBlock(): Block {
    const block: Block = {
      label: undefined,
      statements: [],
      terminator: { kind: 'unreachable', origin: this.origin },
    };
    this.blocks.push(block);
    return block;
  }
}

/** What is known of a place inside a loop may come from a test there. */
export function withoutRanges(expression: Expression): Expression {
  return rewrite(expression, (node) =>
    node.kind === 'place' && node.range ? { ...node, range: undefined } : node,
  );
}
