// Works out what each variable can hold at each read, and writes that on the read. A range of one value becomes a
// constant, and a branch that can go only one way, or whose way is known from the block before, is jumped over.
import { type Liveness, liveness } from '../analysis/liveness';
import { RangeState } from '../analysis/range-state';
import { isKeyboardRead } from '../ir/effects';
import { type Block, constant, type Expression, type Procedure, type Range } from '../ir/ir';
import { type Module, nameOf } from '../ir/module';
import { ANY, hull, isWithin } from '../ir/ranges';
import { contains, mapOperands, mapTerminator, rewrite } from '../ir/walk';
import { decideBranch, foldNode } from './fold';

/** A range that grows round a loop jumps to the next of these. One short of the end leaves room to count. */
const LOW_STOPS = [0, -1, -16384, -32767, -32768];
const HIGH_STOPS = [0, 16383, 32766, 32767];

export function propagateRanges(procedure: Procedure, module: Module): void {
  const states = solve(procedure, liveness(procedure), module);
  // Annotating a block takes its state from its start to its end.
  procedure.blocks.forEach((block, index) => {
    const state = states[index];
    if (state) annotate(block, state);
    else block.terminator = { kind: 'unreachable', origin: block.terminator.origin };
  });
  procedure.blocks.forEach((block, index) => skipKnownTest(block, states[index]));
}

function solve(
  procedure: Procedure,
  { liveIn, successors }: Liveness,
  module: Module,
): (RangeState | undefined)[] {
  const { blocks, parameters } = procedure;
  const given = module.parameterRanges.get(nameOf(procedure)) ?? [];
  const states: (RangeState | undefined)[] = [
    new RangeState(module, new Map(parameters.map(({ index }, position) => [index, given[position] ?? ANY]))),
  ];
  const pending = new Uint8Array(blocks.length);
  pending[0] = 1;

  const flow = (state: RangeState, from: number, to: number): boolean => {
    const target = states[to];
    if (!target) {
      const { ranges } = (states[to] = new RangeState(module));
      for (const variable of liveIn[to])
        if (state.ranges.has(variable)) ranges.set(variable, state.ranges.get(variable) ?? ANY);
      return true;
    }
    let grew = false;
    target.ranges.forEach((old, variable) => {
      const arriving = state.ranges.get(variable) ?? ANY;
      if (isWithin(arriving, old)) return;
      target.ranges.set(variable, to <= from ? widen(old, arriving) : hull(old, arriving));
      grew = true;
    });
    return grew;
  };

  for (let index = 0; index < blocks.length;) {
    const state = pending[index] ? states[index]?.copy() : undefined;
    pending[index] = 0;
    let next = index + 1;
    if (state) {
      const { statements, terminator } = blocks[index];
      for (const statement of statements) state.apply(statement);
      successors[index].forEach((to, side) => {
        const onEdge = terminator.kind === 'branch' && side === 0 ? state.copy() : state;
        if (
          (terminator.kind === 'branch' && !onEdge.assume(terminator.condition, side === 0)) ||
          !flow(onEdge, index, to)
        )
          return;
        pending[to] = 1;
        next = Math.min(next, to);
      });
    }
    index = next;
  }
  return states;
}

function widen(old: Range, arriving: Range): Range {
  return {
    low: arriving.low < old.low ? (LOW_STOPS.find((stop) => stop <= arriving.low) ?? ANY.low) : old.low,
    high:
      arriving.high > old.high ? (HIGH_STOPS.find((stop) => stop >= arriving.high) ?? ANY.high) : old.high,
  };
}

function annotate(block: Block, state: RangeState): void {
  const improveNode = (node: Expression): Expression => {
    if (node.kind !== 'place') return foldNode(node);
    const range = state.at(node);
    if (range.low === range.high) return constant(range.low);
    return isWithin(node.range ?? ANY, range)
      ? node
      : { kind: 'place', segment: node.segment, index: node.index, anywhere: false, range };
  };
  const improve = (expression: Expression): Expression => rewrite(expression, improveNode);
  block.statements = block.statements.map((statement) => {
    const improved = mapOperands(statement, improve);
    state.apply(improved);
    return improved;
  });
  block.terminator = decideBranch(mapTerminator(block.terminator, improve));
  const onlyWay = decide(block, state);
  if (onlyWay) block.terminator = { kind: 'goto', target: onlyWay, origin: block.terminator.origin };
}

function skipKnownTest(block: Block, state: RangeState | undefined): void {
  const { terminator } = block;
  if (!state || terminator.kind !== 'goto' || terminator.target.statements.length > 0) return;
  const onlyWay = decide(terminator.target, state);
  if (onlyWay) block.terminator = { ...terminator, target: onlyWay };
}

function decide({ terminator }: Block, state: RangeState): Block | undefined {
  if (terminator.kind !== 'branch' || contains(terminator.condition, isKeyboardRead)) return undefined;
  if (!state.copy().assume(terminator.condition, true)) return terminator.ifFalse;
  return state.copy().assume(terminator.condition, false) ? undefined : terminator.ifTrue;
}
