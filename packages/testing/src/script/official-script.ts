// What the Java suite refuses in a script, and n2t otherwise takes.
import { KBD } from '@n2t/hack';
import { type Report, textOf } from '@n2t/source';
import { parseColumn } from './columns';
import type { Script, ScriptWord } from './syntax';

const MOST_COLUMNS = 20;
const WIDEST_PADDING = 40;
const LARGEST_VALUE = 32767;

export function refuseUnofficialScript(script: Script, isCpu: boolean, report: Report): void {
  let hasOutputFile = false;
  const refuse = ({ span }: ScriptWord, what: string, help?: string): void =>
    report.error(span, `the Java suite refuses ${what}`, { help });

  const checkCommand = ([command, ...operands]: readonly ScriptWord[]): void => {
    for (const word of operands.filter((each) => /^[“”]/.test(textOf(each.span))))
      refuse(word, 'curly quotes', 'write "');
    switch (command.text) {
      case 'resetRam':
      case 'breakpoint':
      case 'clear-breakpoints':
        return refuse(command, command.text);
      case 'load':
      case 'compare-to':
      case 'output-file':
        hasOutputFile ||= command.text === 'output-file';
        for (const name of operands.filter((each) => /^\d|^[^"]*_/.test(textOf(each.span))))
          refuse(name, 'this name without quotes', `write "${name.text}"`);
        return;
      case 'output-list':
        if (!hasOutputFile) refuse(command, 'an output-list before an output-file');
        if (operands.length > MOST_COLUMNS)
          refuse(operands[MOST_COLUMNS], `more than ${MOST_COLUMNS} columns`);
        for (const column of operands.filter(isPaddedTooFar))
          refuse(column, `more than ${WIDEST_PADDING} spaces of padding`);
        return;
      case 'set': {
        const [variable, literal] = operands;
        const value = Number(literal.text.replace('%D', ''));
        const wraps = !isCpu && variable.text.startsWith('RAM[');
        const isAddress = variable.text === 'A';
        if (isAddress ? value < 0 || value > KBD : value > LARGEST_VALUE && !wraps)
          refuse(literal, `to set ${variable.text} to ${value}`);
      }
    }
  };

  const check = (statements: Script, isInLoop: boolean): void => {
    for (const statement of statements) {
      if (statement.kind === 'command') checkCommand(statement.words);
      else if (statement.kind !== 'stop') {
        if (isInLoop) refuse(statement.keyword, 'a loop inside a loop');
        check(statement.body, true);
      }
    }
  };
  check(script, false);
}

function isPaddedTooFar({ text }: ScriptWord): boolean {
  const { left = 0, right = 0 } = parseColumn(text) ?? {};
  return Math.max(left, right) > WIDEST_PADDING;
}
