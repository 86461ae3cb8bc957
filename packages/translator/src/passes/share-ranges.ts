// Carries ranges across procedures: from arguments to parameters, from returns to results, and through statics.
import { ENTRY_FUNCTION } from '@n2t/vm';
import { findEarlyReads } from '../analysis/early-reads';
import type { Range } from '../ir/ir';
import type { Module } from '../ir/module';
import { ANY, exactly, hull, isWithin, rangeOf } from '../ir/ranges';
import { visitProcedure } from '../ir/walk';

export function shareRanges(module: Module): void {
  const narrows = (range: Range, old = ANY): boolean => !isWithin(old, range);
  for (const [name, sites] of module.callSites()) {
    const procedure = module.get(name);
    if (name === ENTRY_FUNCTION || sites.length === 0) continue;
    const given = procedure.parameters.map((_, index) =>
      sites.map(({ invoke }) => rangeOf(invoke.arguments[index])).reduce(hull),
    );
    if (given.some((range, index) => narrows(range, module.parameterRanges.get(name)?.[index])))
      module.stale.add(procedure);
    module.parameterRanges.set(name, given);

    const results = procedure.blocks.flatMap(({ terminator }) =>
      terminator.kind === 'return' && terminator.value ? [rangeOf(terminator.value)] : [],
    );
    if (results.length === 0 || !narrows(results.reduce(hull), module.resultRanges.get(name))) continue;
    module.resultRanges.set(name, results.reduce(hull));
    for (const { caller, invoke } of sites) if (invoke.place) module.stale.add(caller);
  }
  shareStatics(module);
}

/** If a static may be read before it is written, programs count on its being 0 then. */
function shareStatics(module: Module): void {
  const written = new Map<number, Range>();
  for (const { blocks } of module.procedures.values()) {
    for (const statement of blocks.flatMap(({ statements }) => statements)) {
      if (statement.kind !== 'assign' || statement.place.segment !== 'static') continue;
      const range = rangeOf(statement.value);
      written.set(statement.place.index, hull(written.get(statement.place.index) ?? range, range));
    }
  }
  const neverZero = [...written].flatMap(([index, range]) => (isWithin(exactly(0), range) ? [] : index));
  for (const index of findEarlyReads(module, neverZero))
    written.set(index, hull(written.get(index) ?? ANY, exactly(0)));
  for (const procedure of module.procedures.values()) {
    visitProcedure(procedure, (node) => {
      if (node.kind !== 'place' || node.segment !== 'static') return;
      const range = written.get(node.index) ?? exactly(0);
      module.staticRanges.set(node.index, range);
      if (!isWithin(node.range ?? ANY, range)) module.stale.add(procedure);
    });
  }
}
