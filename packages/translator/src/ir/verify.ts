import { liveness } from '../analysis/liveness';
import { isVariable, type Procedure, successorsOf } from './ir';
import { type Module, nameOf } from './module';
import { targetOf, visitProcedure } from './walk';

/** Throws if a module is not in variable form, or breaks a rule that the passes count on. */
export function verify(module: Module): void {
  for (const procedure of module.procedures.values()) {
    const complaint = findFault(procedure, module);
    if (complaint) throw new Error(`the IR of ${nameOf(procedure)} ${complaint}`);
  }
}

function findFault(procedure: Procedure, module: Module): string | undefined {
  const { blocks, parameters, variableCount } = procedure;
  const inner = new Set(blocks.slice(1));
  if (inner.size !== blocks.length - 1) return 'lists a block twice';
  if (blocks.flatMap(successorsOf).some((block) => !inner.has(block)))
    return 'jumps to its entry, or to a block that it lacks';

  let complaint: string | undefined;
  const checkNode: Parameters<typeof visitProcedure>[1] = (node) => {
    const isLegalPlace =
      node.kind !== 'place' || node.segment === 'static' || (isVariable(node) && node.index < variableCount);
    if (node.kind === 'pop' || !isLegalPlace) complaint = 'uses the stack, a segment or an unknown variable';
    if (node.kind === 'binary' && node.operator === 'shl' && node.right.kind !== 'constant')
      complaint = 'shifts by a variable amount';
  };
  visitProcedure(procedure, checkNode);
  for (const statement of blocks.flatMap(({ statements }) => statements)) {
    const target = targetOf(statement);
    if (target) checkNode(target);
    if (statement.kind === 'push' || statement.kind === 'call') return 'uses the stack';
    if (
      statement.kind === 'invoke' &&
      module.get(statement.callee).parameters.length !== statement.arguments.length
    ) {
      return `gives ${statement.callee} the wrong number of arguments`;
    }
  }
  const unset = liveness(procedure).liveIn[0].find(
    (index) => !parameters.some((parameter) => parameter.index === index),
  );
  return complaint ?? (unset === undefined ? undefined : `may read v${unset} before it is set`);
}
