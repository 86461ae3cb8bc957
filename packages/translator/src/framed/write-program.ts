import { ROM_SIZE, sizeOf } from '@n2t/hack';
import { ENTRY_FUNCTION, type VmProgram } from '@n2t/vm';
import { BOOTSTRAP, TOP_LEVEL } from '../code-map';
import { CodeWriter } from '../code-writer';
import { fewestArguments } from '../analysis/frame-use';
import { callsIn, type Procedure } from '../ir/ir';
import { setUpStack } from '../protocol';
import { Symbols } from '../symbols';
import type { Translation } from '../translation';
import { findBusyFunctions } from './frequency';
import { Linkage } from './linkage';
import { StandardProcedureWriter } from './standard-procedure';

/** The words that a function's own frame-building code takes beyond the shared kind. */
const FAST_GATE_COST = 20;

/** Busy functions get the faster calls, unless that is what keeps the program out of the ROM. */
export function writeProgram(procedures: readonly Procedure[], program: VmProgram): Translation {
  const busy = findBusyFunctions(procedures);
  const fast = writeWithGates(procedures, program, busy);
  const excess = sizeOf(fast.assembly) - ROM_SIZE;
  return excess > 0 && excess <= busy.size * FAST_GATE_COST
    ? writeWithGates(procedures, program, new Set())
    : fast;
}

function writeWithGates(
  procedures: readonly Procedure[],
  program: VmProgram,
  busy: ReadonlySet<string>,
): Translation {
  const code = new CodeWriter();
  const symbols = new Symbols(program);
  const linkage = new Linkage(code, symbols);
  for (const { blocks } of procedures) {
    for (const { callee, argumentCount } of blocks.flatMap(callsIn)) linkage.gateFor(callee, argumentCount);
  }

  if (program.bootstrap) {
    const end = symbols.fresh('$end');
    setUpStack(code.section(BOOTSTRAP).comment('bootstrap'));
    code.at(end).write('D=A').goto(linkage.gateFor(ENTRY_FUNCTION, 0));
    code.mark({ kind: 'call', callee: ENTRY_FUNCTION }).halt(end);
  }
  // Without a bootstrap, a script may enter a function with any frame.
  const fewest = program.bootstrap ? fewestArguments(program) : new Map<string, number>();
  for (const procedure of procedures) {
    const { name = '' } = procedure;
    code.origin = procedure.origin;
    const isFirst = code.lines.length === 0;
    code.section(procedure.name ?? TOP_LEVEL, procedure.name === undefined ? 'nowhere' : 'frame');
    if (busy.has(name) && !isFirst) linkage.writeGateInto(name);
    new StandardProcedureWriter(procedure, (fewest.get(name) ?? 0) > 0, code, symbols, linkage).write();
  }
  linkage.writeShared();
  return code.finish(symbols.functions);
}
