// Gives an address that moves by the same distance in each trip a variable of its own, which moves with it.
import {
  type Assign,
  assign,
  binary,
  constant,
  type Expression,
  type Place,
  type Statement,
  type Terminator,
} from '../ir/ir';
import { expressionOf } from '../ir/sums';
import { countNodes, mapBlock, mapChildren, visitOperands } from '../ir/walk';
import { foldBinary } from '../passes/fold';
import type { Trip } from './loop';
import type { Preheader } from './preheader';
import { followTrip, type Walk } from './walks';

export function walkPointers(trip: Trip, preheader: Preheader): void {
  const uses = new Map<
    string,
    { step: Statement | Terminator; address: Expression; walk: Walk; saving: number }[]
  >();
  followTrip(trip, (step, isCertain, walkOf) => {
    const note = (address: Expression, bonus: number): void => {
      const walk = walkOf(address);
      const work = walk ? countNodes(expressionOf({ ...walk, offset: 0 })) - 1 : 0;
      if (!walk?.step || work === 0) return;
      const use = { step, address, walk, saving: (work + bonus) / (isCertain ? 1 : 2) };
      if (!uses.get(walk.key)?.push(use)) uses.set(walk.key, [use]);
    };
    if (step.kind === 'store') note(step.address, 2);
    visitOperands(step, (node) => node.kind === 'load' && note(node.address, 0));
  });

  const replacements = new Map<Statement | Terminator, Map<Expression, Expression>>();
  const moves: Assign[] = [];
  for (const alike of uses.values()) {
    const [{ walk }] = alike;
    const cost = Math.abs(walk.step) === 1 ? 2 : 4;
    if (alike.reduce((sum, { saving }) => sum + saving, 0) < cost) continue;
    // It moves before it is used, since one instruction can do both.
    const pointer: Place = preheader.start(expressionOf({ ...walk, offset: walk.offset - walk.step }));
    moves.push(assign(pointer, binary('add', pointer, constant(walk.step)), preheader.origin));
    for (const { step, address, walk: own } of alike) {
      const inStep = replacements.get(step) ?? new Map<Expression, Expression>();
      replacements.set(
        step,
        inStep.set(address, foldBinary('add', pointer, constant(own.offset - walk.offset))),
      );
    }
  }

  for (const block of trip.blocks)
    mapBlock(block, (operand, step) => {
      const inStep = replacements.get(step);
      const replace = (node: Expression): Expression => inStep?.get(node) ?? mapChildren(node, replace);
      return inStep ? replace(operand) : operand;
    });
  trip.addAtTop(moves);
}
