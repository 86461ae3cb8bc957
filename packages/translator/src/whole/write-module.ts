import { ENTRY_FUNCTION, type VmProgram } from '@n2t/vm';
import { BOOTSTRAP, SHARED_CODE } from '../code-map';
import { CodeWriter } from '../code-writer';
import type { Block } from '../ir/ir';
import type { Module } from '../ir/module';
import { outline } from '../outline/outline';
import { Symbols } from '../symbols';
import { PackedTables } from '../tables/packed-tables';
import { WordTables } from '../tables/word-tables';
import { ARGUMENT_IN_D, type Translation } from '../translation';
import { type Callable, callablesOf } from './callables';
import type { Layout } from './ram-layout';
import { lower } from './lower';
import { StaticProcedureWriter } from './static-procedure';

/** Writes a module as assembly. The module is lowered on the way, and is of no more use. */
export function writeModule(
  module: Module,
  layout: Layout,
  program: VmProgram,
  isCold: (block: Block) => boolean,
): Translation {
  const code = new CodeWriter();
  const symbols = new Symbols(program);
  const wordTables = new WordTables(symbols);
  const packedTables = new PackedTables(symbols, layout.reader);
  const saved = new Map(
    [...layout.frames].map(([name, frame]) => [name, lower(module.get(name), frame, layout)]),
  );
  const callables = callablesOf(module, layout, symbols);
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
      wordTables,
      packedTables,
      callable,
    }).write(isCold);
  }
  const owners = new Map<string, string>();
  const begin = (label: string, user?: string): void => {
    owners.set(label, user ?? '(code that functions share)');
    code.origin = undefined;
    code.mark({ kind: 'section', name: SHARED_CODE, returnAddress: 'nowhere', user }).label(label);
  };
  outline(code, symbols, begin);
  for (const tables of [packedTables, wordTables]) tables.write(code, begin);
  const translation = code.finish(new Map([...callables].map(([name, { label }]) => [name, label])));
  return { ...translation, owners, mapCode: () => ({ ...translation.mapCode(), statics: layout.statics }) };
}

function missing(name: string): never {
  throw new Error(`${name} has no frame`);
}
