import { ENTRY_FUNCTION, type VmProgram } from '@n2t/vm';
import { BOOTSTRAP, SHARED_CODE } from '../code-map';
import { CodeWriter } from '../code-writer';
import type { Block } from '../ir/ir';
import type { Module } from '../ir/module';
import { outline } from '../outline/outline';
import { Symbols } from '../symbols';
import { ARGUMENT_IN_D, type Translation } from '../translation';
import { type Layout, slotAt } from './ram-layout';
import { lower } from './lower';
import { type Callable, StaticProcedureWriter } from './static-procedure';
import { Tables } from './tables';

/** Writes a module as assembly. The module is lowered on the way, and is of no more use. */
export function writeModule(
  module: Module,
  layout: Layout,
  program: VmProgram,
  isCold: (block: Block) => boolean,
): Translation {
  const code = new CodeWriter();
  const symbols = new Symbols(program);
  const tables = new Tables(symbols);
  const functions = new Map<string, string>();
  const callables = new Map<string, Callable>();
  const saved = new Map<string, ReturnType<typeof lower>>();
  for (const [name, frame] of layout.frames) {
    const procedure = module.get(name);
    saved.set(name, lower(procedure, frame, layout));
    const label = symbols.functions.get(name) ?? symbols.fresh(name);
    const entry =
      module.watched.has(name) && procedure.parameters.length > 0 ? symbols.fresh(`${label}$entry`) : label;
    functions.set(name, label);
    callables.set(name, {
      frame,
      label,
      entry,
      parameters: procedure.parameters.map(({ index }) => slotAt(index)),
      onlyReturn: symbols.fresh(`${label}$returned`),
      linkage: {
        takesAddress: frame.returns === 'by slot' || frame.returns === 'by stack',
        givesAddress: procedure.blocks.every(({ terminator }) => terminator.kind !== 'return' || !terminator.value),
        shortcut:
          frame.returns === 'by slot'
            ? { label: symbols.fresh(`${label}$body`), returnSlot: frame.base + frame.size }
            : undefined,
      },
    });
  }
  const callable = (name: string): Callable => callables.get(name) ?? missing(name);

  const start = callable(ENTRY_FUNCTION);
  code
    .section(BOOTSTRAP)
    .comment('bootstrap')
    .label(ARGUMENT_IN_D)
    .at(layout.stackBase)
    .write('D=A', '@SP', 'M=D');
  if (start.linkage.takesAddress) code.at(start.onlyReturn).write('D=A');
  code.goto(start.entry).mark({ kind: 'call', callee: ENTRY_FUNCTION });
  if (start.frame.returns !== 'never') code.halt(start.onlyReturn);

  for (const [name, procedure] of module.procedures) {
    new StaticProcedureWriter(procedure, saved.get(name) ?? new Map(), {
      code,
      symbols,
      tables,
      callable,
    }).write(isCold);
  }
  code.section(SHARED_CODE);
  const owners = new Map(tables.users);
  for (const section of [outline(code, symbols), tables.write(code)]) {
    if (!section) continue;
    functions.set(section, section);
    owners.set(section, '(code that functions share)');
  }
  const translation = code.finish(functions);
  return { ...translation, owners, mapCode: () => ({ ...translation.mapCode(), statics: layout.statics }) };
}

function missing(name: string): never {
  throw new Error(`${name} has no frame`);
}
