import type { Statement } from '../ir/ir';
import type { Module, SideEffects } from '../ir/module';
import { callGraph } from './call-graph';

/** Works out what a call to each procedure may change. A call that never returns changes nothing that is used again. */
export function findSideEffects(module: Module): void {
  const { groups, callees } = callGraph(module);
  module.sideEffects.clear();
  for (const group of groups) {
    const effects = { stores: false, statics: new Set<number>() };
    for (const name of group) {
      for (const statement of module.get(name).blocks.flatMap(({ statements }) => statements)) {
        effects.stores ||= statement.kind === 'store';
        if (statement.kind === 'assign' && statement.place.segment === 'static')
          effects.statics.add(statement.place.index);
      }
      for (const callee of callees.get(name) ?? []) {
        const inner = module.sideEffects.get(callee);
        effects.stores ||= inner?.stores === true;
        inner?.statics.forEach((index) => effects.statics.add(index));
      }
    }
    for (const name of group) module.sideEffects.set(name, effects);
  }
}

export function mayStore(statement: Statement, module: Module): boolean {
  return (
    statement.kind === 'store' ||
    (statement.kind === 'invoke' && effectsOf(statement.callee, module)?.stores !== false)
  );
}

export function mayWriteStatic(statement: Statement, index: number, module: Module): boolean {
  if (statement.kind === 'invoke') return effectsOf(statement.callee, module)?.statics.has(index) !== false;
  return (
    statement.kind === 'assign' && statement.place.segment === 'static' && statement.place.index === index
  );
}

const NONE: SideEffects = { stores: false, statics: new Set() };

/** Nothing is known of a procedure that was made since they were worked out. */
function effectsOf(callee: string, module: Module): SideEffects | undefined {
  return module.neverReturns.has(callee) || module.arithmetic.has(callee)
    ? NONE
    : module.sideEffects.get(callee);
}
