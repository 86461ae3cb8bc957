// How `n2t verify` tells what it found.
import type { AssemblyText, Finding, Verdict } from '@n2t/debugger';
import {
  counted,
  type Diagnostic,
  placeOf,
  printable,
  printCommand,
  type Site,
  type Span,
  textOf,
} from '@n2t/toolchain';
import { colorsFor } from './terminal';

const METHODS = {
  comments: 'its comments',
  symbols: 'its function and label symbols',
  writes: 'the order of its memory writes',
};

export function headlineOf(verdict: Verdict, { file, duplicates }: AssemblyText): string {
  const { green, red } = colorsFor(process.stdout);
  const method = `lined up by ${METHODS[verdict.method]}`;
  if (verdict.status === 'parted') {
    const { instruction, site } = verdict.finding;
    const where = site ? `at ${placeOf(site.command.span)}` : 'at the start';
    return `${red('FAIL')} ${printable(`${instruction ? placeOf(instruction) : file.path} parts from the VM code ${where}`)}; ${method}`;
  }
  const passed = verdict.status !== 'fault' && duplicates.length === 0;
  const extent = `${verdict.status === 'agreed' ? 'all' : 'the first'} ${counted(verdict.commands, 'command')} of the run`;
  return `${passed ? green('PASS') : red('FAIL')} ${printable(file.path)} agrees with the VM code for ${extent}; ${method}`;
}

export function diagnosticsOf(verdict: Verdict, { file, duplicates }: AssemblyText): readonly Diagnostic[] {
  switch (verdict.status) {
    case 'agreed':
      return duplicates;
    case 'limit':
      return [
        ...duplicates,
        verdict.reason === 'keyboard'
          ? WAITS
          : {
              severity: 'note',
              message: `stopped after ${counted(verdict.cycles, 'cycle')}`,
              help: 'allow more with --cycles',
            },
      ];
    case 'fault':
      return [
        ...duplicates,
        {
          severity: 'error',
          at: verdict.at,
          message: `the VM code itself goes wrong: ${verdict.message}`,
          help: 'n2t run --engine vm gives a backtrace',
        },
      ];
    case 'parted': {
      const { message, help, notes, site, instruction } = verdict.finding;
      if (!site) return [{ severity: 'error', at: instruction ?? file.path, message, notes, help }];
      const error: Diagnostic = { severity: 'error', at: site.command.span, message, notes, help };
      return instruction
        ? [error, { severity: 'note', at: instruction, message: 'in the assembly, look here' }]
        : [error];
    }
  }
}

const WAITS: Diagnostic = {
  severity: 'note',
  message: 'stopped where the program waits for a key',
  help: '--set KBD=CODE holds one down',
};

export function plainVerdict(verdict: Verdict, { duplicates }: AssemblyText): object {
  const { status, method, commands, cycles } = verdict;
  const counts = { status, method, commands, cycles };
  if (verdict.status === 'parted') return { ...counts, ...plainFinding(verdict.finding) };
  if (duplicates.length > 0) {
    const [{ message, at }] = duplicates;
    return {
      ...counts,
      status: 'parted',
      message,
      assembly: typeof at === 'object' ? plainInstruction(at) : undefined,
      differences: [],
    };
  }
  if (verdict.status === 'fault')
    return { ...counts, message: verdict.message, vm: verdict.at && lineOf(verdict.at) };
  return verdict.status === 'limit' ? { ...counts, reason: verdict.reason } : counts;
}

function plainFinding({ message, help, site, range, instruction, differences }: Finding): object {
  return {
    message,
    help,
    vm: site && plainSite(site),
    range: range && { from: plainSite(range[0]), to: plainSite(range[1]) },
    assembly: instruction && plainInstruction(instruction),
    differences,
  };
}

function plainSite({ command, routine }: Site): object {
  return { ...lineOf(command.span), command: printCommand(command), function: routine.name };
}

function plainInstruction(span: Span): object {
  return { ...lineOf(span), instruction: textOf(span) };
}

function lineOf({ file, start }: Span): { file: string; line: number } {
  return { file: file.path, line: file.positionAt(start).line };
}
