// What the VM shares between functions without their saying so: temp, and a caller's THIS and THAT.
import { type Block, type Procedure, successorsOf } from '../ir/ir';
import { nameOf } from '../ir/module';
import { targetOf, visitOperands } from '../ir/walk';

/** The temps that carry a value out of a block or across a call. The others can be each function's own. */
export function findSharedTemps(procedures: readonly Procedure[]): Set<number> {
  const shared = new Set<number>();
  for (const { statements, terminator } of procedures.flatMap(({ blocks }) => blocks)) {
    let written = 0;
    for (const step of [...statements, terminator]) {
      visitOperands(step, (node) => {
        if (node.kind === 'place' && node.segment === 'temp' && !(written & (1 << node.index)))
          shared.add(node.index);
      });
      if (step.kind === 'call') written = 0;
      if (step.kind === 'assign' && step.place.segment === 'temp') written |= 1 << step.place.index;
    }
  }
  return shared;
}

/** The functions that may use a pointer as their caller left it. They get it as a parameter. */
export function findInheritors(procedures: readonly Procedure[], pointer: 0 | 1): Set<string> {
  const inheritors = new Set<string>();
  const passersTo = new Map<string, string[]>();
  const segment = pointer === 0 ? 'this' : 'that';

  for (const procedure of procedures) {
    const name = nameOf(procedure);
    const leavesUnset = ({ statements, terminator }: Block): boolean => {
      const noteUse: Parameters<typeof visitOperands>[1] = (node) => {
        if (
          node.kind === 'place' &&
          (node.segment === segment || (node.segment === 'pointer' && node.index === pointer))
        )
          inheritors.add(name);
      };
      for (const statement of statements) {
        visitOperands(statement, noteUse);
        const target = targetOf(statement);
        if (target?.segment === 'pointer' && target.index === pointer) return false;
        if (target) noteUse(target);
        if (statement.kind !== 'call') continue;
        if (!passersTo.has(statement.callee)) passersTo.set(statement.callee, []);
        passersTo.get(statement.callee)?.push(name);
      }
      visitOperands(terminator, noteUse);
      return true;
    };
    const reached = new Set([procedure.blocks[0]]);
    for (const block of reached)
      if (leavesUnset(block)) for (const next of successorsOf(block)) reached.add(next);
  }
  for (const name of inheritors) for (const passer of passersTo.get(name) ?? []) inheritors.add(passer);
  return inheritors;
}
