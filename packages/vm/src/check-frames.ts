// Warns of VM code that reaches outside its frame, or gives the OS the wrong number of arguments.
import { counted, placeOf, type Report } from '@n2t/source';
import type { CallCommand, PopCommand, PushCommand } from './command';
import { OS_ARGUMENT_COUNTS, OS_METHOD } from './os-api';
import { ENTRY_FUNCTION, type Routine, type VmProgram } from './program';

type Access = PushCommand | PopCommand;

interface Site {
  readonly call: CallCommand;
  readonly caller: Routine;
}

export function checkFrames(program: VmProgram, report: Report): void {
  const sites = new Map<string, Site[]>([...program.functions.keys()].map((name) => [name, []]));
  for (const caller of program.routines) {
    checkLocals(caller, report);
    for (const call of caller.commands)
      if (call.kind === 'call') sites.get(call.name)?.push({ call, caller });
  }
  for (const [name, callee] of program.functions)
    checkArguments(name, callee, sites.get(name) ?? [], program, report);
}

/** Code outside any function has whatever segments a script gives it. */
function checkLocals(routine: Routine, report: Report): void {
  const [header] = routine.commands;
  if (header.kind !== 'function') return;
  const { name, localCount } = header;
  const accesses = accessesTo('local', routine);
  const beyond = accesses.find(({ index }) => index >= localCount);
  if (!beyond) return;
  report.warn(
    beyond.span,
    `no local ${beyond.index} is declared: ${name} has ${counted(localCount, 'local')}`,
    { help: `write function ${name} ${countNeeded(accesses)}` },
  );
}

function checkArguments(
  name: string,
  callee: Routine,
  sites: readonly Site[],
  { bootstrap, borrowed }: VmProgram,
  report: Report,
): void {
  const accesses = accessesTo('argument', callee);
  const needed = countNeeded(accesses);
  const isBorrowed = borrowed.files.has(callee.file);
  const inBook = OS_ARGUMENT_COUNTS.get(name);

  const tooFew: Site[] = [];
  for (const site of sites) {
    const { argumentCount: count, span } = site.call;
    // The compiler has checked its calls to source, and to an OS that is not among the program's files.
    if (isCompiled(site.caller) && (isCompiled(callee) || (isBorrowed && inBook !== undefined))) continue;
    // A program's own class may have an OS class's name and other parameters.
    const suitsOwnClass = !isBorrowed && count === (declaredCount(callee) ?? needed);
    if (inBook !== undefined && count !== inBook && !suitsOwnClass) {
      const help = OS_METHOD.test(name) ? 'it is a method, so its object is the first argument' : undefined;
      report.warn(span, `${name} takes ${counted(inBook, 'argument')}, not ${count}`, { help });
    } else if (count < needed) tooFew.push(site);
  }

  const blameCallee = (count: number, caller: string): void => {
    const beyond = accesses.find(({ index }) => index >= count);
    if (!beyond) return;
    report.warn(beyond.span, `no argument ${beyond.index} is passed to ${name}`, {
      notes: [`${caller} passes ${counted(count, 'argument')}`],
    });
  };
  if (bootstrap && name === ENTRY_FUNCTION) return blameCallee(0, 'the bootstrap');
  // Where every call agrees, the function is the odd one out. The OS's calls are never the ones to mend.
  const allAgree = !isBorrowed && !isCompiled(callee) && tooFew.length === sites.length;
  const rightCall = tooFew.find(({ caller }) => allAgree || (!isBorrowed && borrowed.files.has(caller.file)));
  if (rightCall)
    return blameCallee(rightCall.call.argumentCount, `the call at ${placeOf(rightCall.call.span)}`);
  const use = accesses.find(({ index }) => index === needed - 1);
  for (const { call } of tooFew) {
    report.warn(
      call.span,
      `${name} uses argument ${needed - 1}, and this call passes ${counted(call.argumentCount, 'argument')}`,
      { notes: use && [`it is used at ${placeOf(use.span)}`] },
    );
  }
}

function accessesTo(segment: 'local' | 'argument', { commands }: Routine): Access[] {
  return commands.filter((command): command is Access => 'segment' in command && command.segment === segment);
}

function countNeeded(accesses: readonly Access[]): number {
  return accesses.reduce((count, { index }) => Math.max(count, index + 1), 0);
}

/** Known only for a function that was compiled, and has parameters. */
function declaredCount({ commands: [header] }: Routine): number | undefined {
  const variables = header.kind === 'function' ? header.variables : undefined;
  const last = variables?.findLast(({ segment }) => segment === 'argument');
  return last && last.index + 1;
}

function isCompiled({ commands }: Routine): boolean {
  return commands[0].span.file.extension !== '.vm';
}
