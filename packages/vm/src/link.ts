import {
  compareText,
  didYouMean,
  grouped,
  MAX_DIAGNOSTICS,
  type Outcome,
  placeOf,
  Report,
} from '@n2t/source';
import { checkFrames } from './check-frames';
import type { CallCommand, VmFile } from './command';
import { classOf, type Library, OS_CLASSES, takeMissingClasses } from './library';
import { refuseUnseenDefinitions } from './official';
import { ENTRY_FUNCTION, type Routine, type VmProgram } from './program';
import { type Flow, followFlow, splitIntoRoutines } from './routines';
import { checkStaticsFit, layOutStaticsByIndex, layOutStaticsByUse } from './statics';

export const MAX_COMMANDS = 500_000;

export interface LinkOptions {
  readonly library?: Library;
  /** By default there is a bootstrap exactly when there is a `Sys.init`. */
  readonly bootstrap?: boolean;
  /** Let a call to a missing function fault when it runs, in place of an error now. */
  readonly allowUndefined?: boolean;
  /** The translator will place the statics itself, so there may be more than fit below the stack. */
  readonly manyStatics?: boolean;
  /** `index` is the official VM emulator's layout, which has no limit. */
  readonly staticsBy?: 'use' | 'index';
  /** Accept and refuse what the Java suite does. The files must have been parsed with it too. */
  readonly official?: boolean;
}

/** Joins files into a program in which every name is checked. */
export function link(ownFiles: readonly VmFile[], options: LinkOptions = {}): Outcome<VmProgram> {
  const report = new Report();
  const wantsEntry =
    options.bootstrap ?? [ENTRY_FUNCTION, 'Main.main'].some((name) => defines(ownFiles, name));
  const borrowed = {
    files: new Set(borrow(ownFiles, options.library, wantsEntry, report)),
    from: options.library?.name,
  };
  // Without a bootstrap the first file runs first, and that has to be one of the program's own.
  const files = wantsEntry
    ? inNameOrder([...ownFiles, ...borrowed.files])
    : [...inNameOrder(ownFiles), ...inNameOrder([...borrowed.files])];
  if (!checkFiles(files, report)) return report.finish();

  const routines = files.flatMap((file) => splitIntoRoutines(file, options.official === true, report));
  const functions = indexFunctions(routines, report);
  const entry = functions.get(ENTRY_FUNCTION);
  const bootstrap = options.bootstrap ?? (wantsEntry && entry !== undefined);
  if (bootstrap && !entry) {
    report.error(undefined, `the bootstrap calls ${ENTRY_FUNCTION}, and no file defines it`, {
      help: 'define it, or leave out --bootstrap',
    });
  }

  const flows = new Map(routines.map((routine) => [routine, followFlow(routine)]));
  const reachable = new Set(
    bootstrap && entry ? [entry] : routines.filter(({ file }) => !borrowed.files.has(file)),
  );
  for (const routine of reachable) {
    for (const { name } of flows.get(routine)?.liveCalls ?? []) {
      const callee = functions.get(name);
      if (callee) reachable.add(callee);
    }
  }

  const byIndex = options.staticsBy === 'index';
  const statics = byIndex ? layOutStaticsByIndex(files) : layOutStaticsByUse(files);
  if (!byIndex && !options.manyStatics) checkStaticsFit(statics, report);

  const program = { routines, functions, bootstrap, borrowed, reachable, statics };
  checkCalls(program, flows, options, report);
  if (options.official) refuseUnseenDefinitions(program, report);
  if (!report.failed) {
    warnOfLooseEnds(program, flows, report);
    checkFrames(program, report);
  }
  return report.finish(program);
}

function defines(files: readonly VmFile[], name: string): boolean {
  return files.some(({ commands }) =>
    commands.some((command) => command.kind === 'function' && command.name === name),
  );
}

function inNameOrder(files: readonly VmFile[]): VmFile[] {
  return files.toSorted((a, b) => compareText(a.name, b.name));
}

function borrow(
  files: readonly VmFile[],
  library: Library | undefined,
  wantsEntry: boolean,
  report: Report,
): VmFile[] {
  const taken = library ? inNameOrder(takeMissingClasses(files, library, wantsEntry)) : [];
  if (taken.length > 0)
    report.note(`using ${taken.map(({ name }) => name).join(', ')} from ${library?.name}`);
  return taken;
}

function checkFiles(files: readonly VmFile[], report: Report): boolean {
  files.forEach((file, index) => {
    const previous = files[index - 1];
    if (file.name === previous?.name) {
      report.error(file.path, `${previous.path} has the same name, and statics go by name`, {
        help: 'rename or remove one of them',
      });
    }
  });
  const size = files.reduce((sum, { commands }) => sum + commands.length, 0);
  if (size > MAX_COMMANDS) {
    report.error(
      undefined,
      `the program has ${grouped(size)} commands, and the limit is ${grouped(MAX_COMMANDS)}`,
    );
  }
  return !report.failed;
}

function indexFunctions(routines: readonly Routine[], report: Report): Map<string, Routine> {
  const functions = new Map<string, Routine>();
  for (const routine of routines) {
    const [header] = routine.commands;
    if (header.kind !== 'function') continue;
    const first = functions.get(header.name);
    if (!first) functions.set(header.name, routine);
    else {
      report.error(header.nameSpan, `function ${header.name} is defined twice`, {
        notes: [`first defined at ${placeOf(first.commands[0].span)}`],
      });
    }
  }
  return functions;
}

function checkCalls(
  { functions, reachable, borrowed }: VmProgram,
  flows: ReadonlyMap<Routine, Flow>,
  options: LinkOptions,
  report: Report,
): void {
  const classes = new Set([...functions.keys()].map(classOf));
  const advice = new Map<string, string | undefined>();
  const advise = ({ name }: CallCommand): string | undefined => {
    const owner = classOf(name);
    if (OS_CLASSES.includes(owner) && !classes.has(owner)) {
      return `${owner} is part of the OS: put ${owner}.vm beside the program, or name its folder with --os DIR`;
    }
    if (!advice.has(name) && advice.size < MAX_DIAGNOSTICS)
      advice.set(name, didYouMean(name, functions.keys()));
    return advice.get(name);
  };

  let namedFlag = false;
  for (const [routine, { liveCalls }] of flows) {
    for (const call of routine.commands) {
      if (call.kind !== 'call' || functions.has(call.name)) continue;
      const message = `no function named ${call.name}`;
      const help = advise(call);
      const isBorrowed = borrowed.files.has(routine.file);
      if (!reachable.has(routine) || !liveCalls.has(call)) {
        if (isBorrowed) continue;
        if (options.official && !options.allowUndefined)
          report.error(
            call.nameSpan,
            `${message}; the Java suite refuses even a call that is never reached`,
            { help },
          );
        else report.warn(call.nameSpan, `${message}, but this call is never reached`, { help });
      } else if (options.allowUndefined || (isBorrowed && call.name === 'Sys.error')) {
        report.warn(call.nameSpan, `${message}; this call faults if it runs`, { help });
      } else {
        report.error(call.nameSpan, message, { help: namedFlag ? help : withFlag(help) });
        namedFlag = true;
      }
    }
  }
}

function withFlag(help = 'define it'): string {
  const flag = 'pass --allow-undefined to fault only if the call runs';
  return help.endsWith('?') ? `${help} Or ${flag}` : `${help}, or ${flag}`;
}

function warnOfLooseEnds(
  { bootstrap, reachable }: VmProgram,
  flows: ReadonlyMap<Routine, Flow>,
  report: Report,
): void {
  for (const [routine, { fallsOff }] of flows) {
    const { name, commands } = routine;
    if (name === undefined && bootstrap) {
      report.warn(
        commands[0].span,
        `this code is outside any function and never runs: the program starts at ${ENTRY_FUNCTION}`,
      );
    } else if (fallsOff && routine.fallsInto === 'next function' && reachable.has(routine)) {
      report.warn(commands[commands.length - 1].span, `${name} can run past its last command, which faults`, {
        help: 'end it with return',
      });
    }
  }
}
