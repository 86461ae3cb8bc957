// Drops the parameters, results and statics that nothing reads, and a result that is only an argument handed back.
import { mayReadKeyboard, samePlace } from '../ir/effects';
import { assign, type Invoke, isVariable, newVariable, type Procedure, type Statement } from '../ir/ir';
import { type Module, nameOf } from '../ir/module';
import { contains, targetOf, visitProcedure } from '../ir/walk';

interface Trim {
  readonly kept: readonly boolean[];
  /** The position of the parameter that is always the result, or -1. */
  readonly echoed: number;
}

export function trimSignatures(module: Module, untouched: ReadonlySet<string>): void {
  const readStatics = new Set<number>();
  const trims = new Map<string, Trim>();
  for (const [name, sites] of module.callSites()) {
    const procedure = module.get(name);
    const isFixed = untouched.has(name);
    const echoed = isFixed ? -1 : echoedParameter(procedure);
    if (echoed >= 0 || sites.every(({ invoke }) => !invoke.place)) dropResult(procedure, module);

    const read = new Set<number>();
    visitProcedure(
      procedure,
      (node) => node.kind === 'place' && (isVariable(node) ? read : readStatics).add(node.index),
    );
    const kept = procedure.parameters.map(
      ({ index }, position) => isFixed || read.has(index) || (position === 0 && module.watched.has(name)),
    );
    if (echoed >= 0 || kept.includes(false)) trims.set(name, { kept, echoed });
    procedure.parameters = procedure.parameters.filter((_, position) => kept[position]);
    module.parameterRanges.set(
      name,
      module.parameterRanges.get(name)?.filter((_, position) => kept[position]) ?? [],
    );
  }

  for (const procedure of module.procedures.values()) {
    const trimStatement = (statement: Statement): Statement | Statement[] => {
      const trim = statement.kind === 'invoke' && trims.get(statement.callee);
      const isUnread =
        statement.kind === 'assign' &&
        statement.place.segment === 'static' &&
        !readStatics.has(statement.place.index);
      if (trim || isUnread) module.stale.add(procedure);
      if (isUnread) return assign(newVariable(procedure), statement.value, statement.origin);
      return trim ? trimCall(statement, trim, procedure) : statement;
    };
    for (const block of procedure.blocks) block.statements = block.statements.flatMap(trimStatement);
  }
}

function trimCall(
  { callee, arguments: given, place, origin }: Invoke,
  { kept, echoed }: Trim,
  caller: Procedure,
): Statement[] {
  const before: Statement[] = [];
  const values = given.map((value, position) => {
    if (!(position === echoed && place) && (kept[position] || !contains(value, mayReadKeyboard)))
      return value;
    const held = newVariable(caller);
    before.push(assign(held, value, origin));
    return held;
  });
  const call: Invoke = {
    kind: 'invoke',
    callee,
    arguments: values.filter((_, position) => kept[position]),
    place: echoed < 0 ? place : undefined,
    origin,
  };
  return echoed >= 0 && place ? [...before, call, assign(place, values[echoed], origin)] : [...before, call];
}

function echoedParameter({ parameters, blocks }: Procedure): number {
  const results = blocks.flatMap(({ terminator }) =>
    terminator.kind === 'return' ? [terminator.value] : [],
  );
  const position = parameters.findIndex(
    (parameter) => results.length > 0 && results.every((value) => value && samePlace(value, parameter)),
  );
  const isWritten = (statement: Statement): boolean => {
    const target = targetOf(statement);
    return target !== undefined && samePlace(target, parameters[position]);
  };
  return position < 0 || blocks.some(({ statements }) => statements.some(isWritten)) ? -1 : position;
}

function dropResult(procedure: Procedure, module: Module): void {
  module.resultRanges.delete(nameOf(procedure));
  for (const block of procedure.blocks) {
    const { terminator } = block;
    if (terminator.kind !== 'return' || !terminator.value) continue;
    if (terminator.value.kind !== 'constant') {
      block.statements.push(assign(newVariable(procedure), terminator.value, terminator.origin));
      module.stale.add(procedure);
    }
    block.terminator = { ...terminator, value: undefined };
  }
}
