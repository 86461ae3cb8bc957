// What the Java VM emulator refuses to load, for `--official`.
import { type Report, textOf } from '@n2t/source';
import { type Command, labelsJumpedTo, printCommand } from './command';
import { ENTRY_FUNCTION, type VmProgram } from './program';

const BLOCK_COMMENT = /\/\*.*?\*\//g;

/** The emulator deletes comments, and then finds definitions by how their lines start. */
export function readOfficially(command: Command, report: Report): Command {
  const { span, kind } = command;
  if (kind === 'goto-table')
    report.error(span, 'the Java suite refuses goto-table', { help: 'compile with --portable' });
  const text = textOf(span).replace(BLOCK_COMMENT, '');
  if (text.split(/\s+/).length < printCommand(command).split(' ').length)
    report.error(span, 'the Java suite refuses a comment in place of a blank', { help: 'add a space' });
  if (kind !== 'label' && kind !== 'function') return command;
  const before = span.file.text.slice(span.file.text.lastIndexOf('\n', span.start) + 1, span.start);
  const indent = before.replace(BLOCK_COMMENT, '').replace(/^.*\*\//, '');
  return { ...command, unseen: indent !== '' || !text.startsWith(`${kind} `) };
}

/** A definition that the emulator does not see does no harm until something needs it. */
export function refuseUnseenDefinitions({ routines, functions }: VmProgram, report: Report): void {
  const needed = new Set([functions.get(ENTRY_FUNCTION)?.commands[0]]);
  for (const { commands, labels } of routines) {
    for (const command of commands) {
      if (command.kind === 'call') needed.add(functions.get(command.name)?.commands[0]);
      // A label is known by its function's name and its own.
      for (const name of labelsJumpedTo(command))
        needed
          .add(commands[0].kind === 'function' ? commands[0] : undefined)
          .add(commands[labels.get(name) ?? -1]);
    }
  }
  for (const command of needed) {
    if ((command?.kind !== 'label' && command?.kind !== 'function') || !command.unseen) continue;
    const { kind, name, span } = command;
    report.error(span, `the Java suite refuses this program, since it does not see ${kind} ${name}`, {
      help: `start the line with ${kind}, with no blank before it and a space after it`,
    });
  }
}
