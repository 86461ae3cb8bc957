// Works out the base of an address once where it is used several times, as in `a[i] = a[i] + a[i + 1]`. It follows
// each block into those that have no other way in.
import { graphOf } from '../analysis/liveness';
import { mayStore, mayWriteStatic } from '../analysis/side-effects';
import { isKeyboardRead, samePlace } from '../ir/effects';
import {
  assign,
  constant,
  type Expression,
  newVariable,
  type Place,
  type Procedure,
  type Statement,
  type Terminator,
} from '../ir/ir';
import type { Module } from '../ir/module';
import { expressionOf, keyOf, sumOf } from '../ir/sums';
import {
  contains,
  countNodes,
  mapChildren,
  mapOperands,
  mapTerminator,
  operandsOf,
  targetOf,
} from '../ir/walk';
import { foldBinary } from './fold';

/** Bounds the work for each statement. */
const MOST_AVAILABLE = 8;

type Step = Statement | Terminator;

interface Base {
  readonly value: Expression;
  uses: number;
  place?: Place;
}

export function shareAddresses(procedure: Procedure, module: Module): void {
  const basesIn = findBases(procedure, module);
  for (const block of procedure.blocks) {
    const statements: Statement[] = [];
    const sharedIn = (step: Step): ((node: Expression) => Expression) => {
      const share = (node: Expression): Expression => {
        const base = basesIn.get(step)?.get(node);
        if (!base || !pays(base)) return mapChildren(node, share);
        if (!base.place) {
          base.place = newVariable(procedure);
          statements.push(assign(base.place, base.value, step.origin));
        }
        return foldBinary('add', base.place, constant(sumOf(node).offset));
      };
      return basesIn.has(step) ? share : (node) => node;
    };
    for (const statement of block.statements) statements.push(mapOperands(statement, sharedIn(statement)));
    block.terminator = mapTerminator(block.terminator, sharedIn(block.terminator));
    block.statements = statements;
  }
}

/** Keeping it takes two instructions, and so does each later use. */
function pays({ value, uses }: Base): boolean {
  return (uses - 1) * (countNodes(value) - 1) >= 3;
}

/** For each step, its addresses and their bases. */
function findBases(procedure: Procedure, module: Module): Map<Step, Map<Expression, Base>> {
  const { predecessors } = graphOf(procedure);
  const basesIn = new Map<Step, Map<Expression, Base>>();
  const noteAddresses = (step: Step, available: Map<string, Base>): void => {
    const note = (address: Expression): Expression => {
      const { terms } = sumOf(address);
      const value = expressionOf({ terms, offset: 0 });
      if (countNodes(value) < 3 || contains(value, isKeyboardRead)) return address;
      const base = available.get(keyOf(terms)) ?? { value, uses: 0 };
      base.uses++;
      available.set(keyOf(terms), base);
      basesIn.set(step, (basesIn.get(step) ?? new Map<Expression, Base>()).set(address, base));
      return address;
    };
    const noteLoads = (node: Expression): Expression =>
      mapChildren(node, node.kind === 'load' ? note : noteLoads);
    if (step.kind === 'store') note(step.address);
    operandsOf(step).forEach(noteLoads);
  };
  const atEnd: Map<string, Base>[] = [];
  procedure.blocks.forEach(({ statements, terminator }, index) => {
    const available = new Map(predecessors[index].length === 1 ? atEnd.at(predecessors[index][0]) : []);
    for (const statement of statements) {
      noteAddresses(statement, available);
      for (const [key, { value }] of available)
        if (available.size > MOST_AVAILABLE || spoils(statement, value, module)) available.delete(key);
    }
    noteAddresses(terminator, available);
    atEnd.push(available);
  });
  return basesIn;
}

function spoils(statement: Statement, value: Expression, module: Module): boolean {
  const target = targetOf(statement);
  return contains(value, (node) => {
    if (node.kind === 'load') return mayStore(statement, module);
    if (node.kind !== 'place') return false;
    return node.segment === 'static'
      ? mayWriteStatic(statement, node.index, module)
      : target !== undefined && samePlace(node, target);
  });
}
