// Makes a shared routine of each sequence of instructions that repeats often enough in cold code.
//
// A call is `@back D=A @routine 0;JMP`. A routine without a result returns with `D=A+1;JMP`, so a call that follows
// at once is *chained*: `@routine D=D+1;JMP` gives it its return address in two words.
import { isInstruction } from '@n2t/hack';
import type { CodeLine, CodeWriter } from '../code-writer';
import type { Symbols } from '../symbols';
import { type Choice, choose } from './choose';
import { findPatterns, type Pattern } from './patterns';
import { type Routine, SharedCode } from './shared-code';
import { type Unit, unitsOf } from './units';

/** The routines use R15, and never call each other. @param begin starts their code. */
export function outline(code: CodeWriter, symbols: Symbols, begin: (label: string) => void): void {
  const { lines } = code;
  const units = unitsOf(lines);
  const choices = choose(units, findPatterns(units));

  const shared = new SharedCode(symbols);
  const patterns = new Set(choices.flatMap(({ pattern }) => pattern ?? []));
  const routines = new Map<Pattern | undefined, Routine>();
  for (const pattern of [...patterns].sort((a, b) => b.words - a.words))
    routines.set(pattern, shared.add(pattern, unitsAt(units, pattern.starts[0], pattern)));

  code.lines = [];
  code.origin = undefined;
  const unusedLabels = new Set(units.map(({ call }) => call?.shortcut?.label));
  for (const { starts, length, kind } of patterns)
    if (kind === 'stub') unusedLabels.delete(units[starts[0] + length - 1].call?.shortcut?.label);
  let copied = 0;
  const copyUpTo = (end: number): void => {
    for (; copied < end; copied++) {
      const { statement } = lines[copied];
      if (statement.kind !== 'label' || !unusedLabels.has(statement.name)) code.lines.push(lines[copied]);
    }
  };
  for (const choice of choices) {
    const replaced = unitsAt(units, choice.start, choice.pattern);
    const routine = routines.get(choice.pattern);
    if (!routine && !(choice.isChained && replaced[0].call?.takesAddress)) continue;
    copyUpTo(replaced[0].firstLine);
    copied = replaced[replaced.length - 1].lastLine + 1;
    const instructions = lines
      .slice(replaced[0].firstLine, copied)
      .filter(({ statement }) => isInstruction(statement));
    writeUse(code, choice, instructions, routine, symbols);
  }
  copyUpTo(lines.length);
  if (patterns.size === 0) return;
  begin(symbols.fresh('$shared'));
  shared.writeTo(code);
}

function unitsAt(units: readonly Unit[], start: number, pattern: Pattern | undefined): Unit[] {
  return units.slice(start, start + (pattern?.length ?? 1));
}

/** With no routine, it is a call of a function. */
function writeUse(
  code: CodeWriter,
  { pattern, isChained }: Choice,
  replaced: readonly CodeLine[],
  routine: Routine | undefined,
  symbols: Symbols,
): void {
  const back = pattern?.kind === 'routine' && !isChained ? symbols.numbered('$back') : undefined;
  const takesD = pattern?.kind !== 'tail';
  code.origin = replaced[replaced.length - 1].origin;
  if (back) code.at(back).write('D=A');
  else if (takesD && !isChained) code.lines.push(...replaced.slice(-4, -2));
  if (routine) code.at(routine.label);
  else code.lines.push(...replaced.slice(-2, -1));
  code.add({
    kind: 'compute',
    dest: takesD && isChained ? 'D' : '',
    comp: takesD && isChained ? 'D+1' : '0',
    jump: 'JMP',
  });
  if (!routine) return;

  routine.body.forEach((line, index) => (line.writesThroughPointer ||= replaced[index].writesThroughPointer));
  code.mark({
    kind: 'detour',
    origins: new Map(routine.body.map((line, index) => [line, replaced[index].origin])),
  });
  if (back) code.label(back);
}
