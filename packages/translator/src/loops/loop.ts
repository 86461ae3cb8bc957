// Finds the innermost `while` loops, and says what changes in them.
import { graphOf } from '../analysis/liveness';
import { mayWriteStatic } from '../analysis/side-effects';
import {
  type Assign,
  type Block,
  type Expression,
  isVariable,
  type Place,
  type Procedure,
  type Statement,
  successorsOf,
  type Terminator,
} from '../ir/ir';
import type { Module } from '../ir/module';
import { contains, mapTargets, targetOf } from '../ir/walk';
import { memoise } from '../memoise';

/** Blocks in a row, of which only the first is jumped back to, or jumped to from outside. */
export interface Loop {
  /** The block before the body that only tests. Without one, the test ends the body, and the first trip is made anyway. */
  readonly header: Block | undefined;
  readonly body: readonly Block[];
  /** It leads to the body if its condition's truth is `sense`, and otherwise to the exit. */
  readonly test: Extract<Terminator, { kind: 'branch' }>;
  readonly sense: boolean;
  readonly exit: Block;
  /** The blocks that lead into it. */
  readonly entries: readonly Block[];
}

export function innermostLoops(procedure: Procedure): Loop[] {
  const { blocks } = procedure;
  const { predecessors, positions } = graphOf(procedure);
  return blocks.flatMap((first, top) => {
    const latches = predecessors[top].filter((before) => before >= top);
    if (latches.length === 0) return [];
    const bottom = latches.reduce((last, each) => Math.max(last, each));
    for (let index = top + 1; index <= bottom; index++)
      if (predecessors[index].some((before) => before < top || before >= index)) return [];

    const entries = predecessors[top].filter((before) => before < top).map((before) => blocks[before]);
    const testedBy = ({ terminator: test }: Block, start: number): Loop[] => {
      if (test.kind !== 'branch' || start > bottom) return [];
      const sense = test.ifTrue === blocks[start];
      const [onward, exit] = sense ? [test.ifTrue, test.ifFalse] : [test.ifFalse, test.ifTrue];
      const exitAt = positions.get(exit) ?? top;
      if (onward !== blocks[start] || (exitAt >= top && exitAt <= bottom)) return [];
      const header = start > top ? first : undefined;
      return [{ header, body: blocks.slice(start, bottom + 1), test, sense, exit, entries }];
    };
    const atTop = first.statements.length === 0 ? testedBy(first, top + 1) : [];
    return atTop.length > 0 || latches.length > 1 ? atTop : testedBy(blocks[bottom], top);
  });
}

/** A copy of the body, which jumps to `next` where the body goes to the test. */
export function copyOfBody({ header, body, test }: Loop, next: Block): Block[] {
  const copies = new Map(
    body.map((block) => [
      block,
      { ...block, statements: block.statements.map((statement) => ({ ...statement })) },
    ]),
  );
  for (const copy of copies.values())
    copy.terminator =
      !header && copy === copies.get(body[body.length - 1])
        ? { kind: 'goto', target: next, origin: test.origin }
        : mapTargets(copy.terminator, (target) =>
            target === header ? next : (copies.get(target) ?? target),
          );
  return [...copies.values()];
}

/** Puts other blocks in place of the bodies of some loops. The first block of each stays, and leads to them. */
export function replaceBodies(procedure: Procedure, replacements: ReadonlyMap<Loop, readonly Block[]>): void {
  const byBlock = new Map<Block, readonly Block[]>();
  for (const [{ body, test }, blocks] of replacements) {
    for (const block of body) byBlock.set(block, block === body[0] ? [block, ...blocks] : []);
    body[0].statements = [];
    body[0].terminator = { kind: 'goto', target: blocks[0], origin: test.origin };
  }
  procedure.blocks = procedure.blocks.flatMap((block) => byBlock.get(block) ?? block);
}

/** A variable that has a constant added to it once in each trip. */
export interface Counter {
  readonly place: Place;
  readonly step: number;
}

/** What happens in one trip of a body, whose last block is the only one to jump back. */
export class Trip {
  /** The blocks that every whole trip goes through. */
  readonly certain = new Set<Block>();
  readonly counters = new Map<number, Counter>();
  private readonly statements: readonly Statement[];
  private readonly writes = new Map<number, number>();
  private readonly changesStatic = memoise((index: number) =>
    this.statements.some((statement) => mayWriteStatic(statement, index, this.module)),
  );

  constructor(
    readonly blocks: readonly Block[],
    readonly module: Module,
  ) {
    this.statements = blocks.flatMap(({ statements }) => statements);
    for (const target of this.statements.map(targetOf))
      if (isVariable(target)) this.writes.set(target.index, (this.writes.get(target.index) ?? 0) + 1);

    const positions = new Map(blocks.map((block, index) => [block, index]));
    let furthest = 0;
    blocks.forEach((block, index) => {
      if (furthest <= index) this.certain.add(block);
      for (const next of successorsOf(block)) furthest = Math.max(furthest, positions.get(next) ?? 0);
    });
    for (const { statements } of this.certain) statements.forEach((statement) => this.noteCounter(statement));
  }

  /** The statement that wrote it has been moved out. */
  forgetWrite({ index }: Place): void {
    this.writes.delete(index);
  }

  addAtTop(statements: readonly Assign[]): void {
    this.blocks[0].statements.unshift(...statements);
    for (const { place } of statements) this.writes.set(place.index, 1);
  }

  isWrittenOnce({ index }: Place): boolean {
    return this.writes.get(index) === 1;
  }

  /** Whether an expression has the same value throughout the loop, as long as memory does. */
  keeps(expression: Expression): boolean {
    return !contains(
      expression,
      (node) =>
        node.kind === 'place' &&
        (isVariable(node) ? this.writes.has(node.index) : this.changesStatic(node.index)),
    );
  }

  isInvariant(expression: Expression): boolean {
    return this.keeps(expression) && !contains(expression, ({ kind }) => kind === 'load');
  }

  private noteCounter(update: Statement): void {
    if (update.kind !== 'assign' || !isVariable(update.place) || !this.isWrittenOnce(update.place)) return;
    const { place, value } = update;
    if (value.kind !== 'binary' || value.operator !== 'add' || value.right.kind !== 'constant') return;
    if (isVariable(value.left) && value.left.index === place.index)
      this.counters.set(place.index, { place, step: value.right.value });
  }
}
