import {
  describeMissingReturn,
  ENTRY_FUNCTION,
  neverGoesOn,
  printCommand,
  type Routine,
  type VmFile,
  type VmProgram,
} from '@n2t/vm';
import { BOOTSTRAP, TOP_LEVEL } from '../code-map';
import { CodeWriter } from '../code-writer';
import { memoise } from '../memoise';
import { setUpStack } from '../protocol';
import { Symbols } from '../symbols';
import type { Translation } from '../translation';
import { type Scope, writeCall, writeCommand } from './templates';

/** `-O0`: the book's translator, with each command above its code as a comment. */
export function translateByTheBook(program: VmProgram): Translation {
  const code = new CodeWriter();
  const symbols = new Symbols(program);
  const functionLabel = (name: string): string | undefined => symbols.functions.get(name);
  const staticsOf = memoise((file: VmFile) =>
    memoise((index: number) => symbols.fresh(`${file.name}.${index}`)),
  );

  const writeRoutine = (routine: Routine): void => {
    const owner = routine.name ?? routine.file.name;
    const scope: Scope = {
      label: memoise((name) => symbols.fresh(`${owner}$${name}`)),
      static: staticsOf(routine.file),
      function: functionLabel,
      fresh: (purpose) => symbols.numbered(`${owner}$${purpose}`),
    };
    code.section(routine.name ?? TOP_LEVEL, routine.name === undefined ? 'nowhere' : 'frame');
    if (program.borrowed.files.has(routine.file) && !program.reachable.has(routine))
      return writeOutline(code, routine, scope);
    for (const command of routine.commands) {
      writeCommand(code.step(command.span).comment(printCommand(command)), command, scope);
    }
    const last = routine.commands[routine.commands.length - 1];
    if (neverGoesOn(last)) return;
    if (routine.fallsInto === 'end') code.halt(scope.fresh('end'));
    if (routine.fallsInto === 'next function')
      code.fault(scope.fresh('fault'), describeMissingReturn(routine));
  };

  if (program.bootstrap) {
    setUpStack(code.section(BOOTSTRAP).comment('bootstrap'));
    writeCall(code, ENTRY_FUNCTION, 0, {
      function: functionLabel,
      fresh: (purpose) => symbols.fresh(`$${purpose}`),
    });
    code.halt(symbols.fresh('$end'));
  }
  // Routines stay in file order, since the assembler places statics as they appear; so loose code is joined by jumps.
  const loose = program.routines.filter(({ name }) => name === undefined);
  const startOf = memoise(({ file }: Routine) => symbols.fresh(`${file.name}$start`));
  if (loose.length > 0 && loose[0] !== program.routines[0]) code.goto(startOf(loose[0]));
  let looseCount = 0;
  for (const routine of program.routines) {
    if (routine.name === undefined && routine !== program.routines[0]) code.label(startOf(routine));
    writeRoutine(routine);
    if (routine.name !== undefined) continue;
    if (++looseCount < loose.length) code.goto(startOf(loose[looseCount]));
    else code.halt(symbols.fresh('$end'));
  }
  return code.finish(symbols.functions);
}

/** A whole OS by the book would fill the ROM. Of a function that it never runs, only the label and the statics stay. */
function writeOutline(code: CodeWriter, { name = '', commands }: Routine, scope: Scope): void {
  code.comment(`${name} is never called`).label(scope.function(name) ?? scope.fresh('unused'));
  const statics = commands.flatMap((command) =>
    'segment' in command && command.segment === 'static' ? [command.index] : [],
  );
  for (const index of new Set(statics)) code.at(scope.static(index));
}
