// Finds the procedures that cannot return, and drops what follows each call to them. Endless recursion is not
// among them: it has to keep its frames, so that it overflows the stack and is reported.
import { type Module, nameOf } from '../ir/module';
import { threadJumps } from './thread-jumps';

export function cutAfterNeverReturning(module: Module): void {
  const sites = module.callSites();
  const pending = new Set(module.procedures.values());
  for (const procedure of pending) {
    pending.delete(procedure);
    for (const block of procedure.blocks) {
      const last = block.statements.findIndex(
        (statement) => statement.kind === 'invoke' && module.neverReturns.has(statement.callee),
      );
      if (last < 0 || (last === block.statements.length - 1 && block.terminator.kind === 'unreachable'))
        continue;
      block.statements.length = last + 1;
      block.terminator = { kind: 'unreachable', origin: block.statements[last].origin };
      module.stale.add(procedure);
    }
    if (module.stale.has(procedure)) threadJumps(procedure);
    const name = nameOf(procedure);
    if (
      module.neverReturns.has(name) ||
      procedure.blocks.some(({ terminator }) => terminator.kind === 'return')
    )
      continue;
    module.neverReturns.add(name);
    for (const { caller } of sites.get(name) ?? []) pending.add(caller);
  }
}
