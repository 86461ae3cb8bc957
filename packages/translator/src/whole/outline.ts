// Makes a shared routine of each sequence of instructions that repeats often enough in cold code.
import { type Instruction, isInstruction, printStatement } from '@n2t/hack';
import type { CodeLine, CodeWriter } from '../code-writer';
import type { Symbols } from '../symbols';

const MOST_UNITS = 40;
/** In words: a call; the routine's own entry and return; and a jump to a routine that needs no return. */
const COST = { call: 4, routine: 5, jump: 2 };

/** An A-instruction and the C-instructions after it. Between units, A holds nothing that matters. */
interface Unit {
  /** The same for units with the same instructions. */
  readonly id: number;
  readonly firstLine: number;
  lastLine: number;
  readonly instructions: Instruction[];
  /** It comes straight after the unit before, with no label between. */
  readonly follows: boolean;
}

interface Candidate {
  readonly length: number;
  readonly starts: readonly number[];
  readonly words: number;
  /** It ends in a jump, so it can be jumped to. Any other has to be called, and a call takes D. */
  readonly isTail: boolean;
}

/** Gives the label of the routines, if there are any. They use R15, and never call each other. */
export function outline(code: CodeWriter, symbols: Symbols): string | undefined {
  const units = unitsOf(code.lines);
  const used = new Uint8Array(units.length);
  const chosen: Candidate[] = [];
  // Taking one candidate spoils others. One that has lost much waits for the next round, behind those that have not.
  let candidates = findCandidates(units);
  for (const tolerance of [0.9, 0.7, 0.4, 0]) {
    const ranked = candidates
      .map((candidate) => ({ candidate, saving: savingOf(candidate) }))
      .sort((a, b) => b.saving - a.saving);
    candidates = ranked.flatMap(({ candidate, saving }) => {
      const left = { ...candidate, starts: freeStarts(candidate, used) };
      if (savingOf(left) <= 0) return [];
      if (savingOf(left) < saving * tolerance) return [left];
      for (const start of left.starts) used.fill(1, start, start + left.length);
      chosen.push(left);
      return [];
    });
  }
  return chosen.length > 0 ? rewrite(code, units, chosen, symbols) : undefined;
}

function unitsOf(lines: readonly CodeLine[]): Unit[] {
  const drafts: Omit<Unit, 'id'>[] = [];
  let open = false;
  lines.forEach(({ statement, cold }, index) => {
    if (statement.kind === 'label') open = false;
    if (!isInstruction(statement)) return;
    if (statement.kind === 'address') {
      if (cold) drafts.push({ firstLine: index, lastLine: index, instructions: [statement], follows: open });
      open = cold;
    } else if (open) {
      drafts[drafts.length - 1].instructions.push(statement);
      drafts[drafts.length - 1].lastLine = index;
    }
  });
  const ids = new Map<string, number>();
  return drafts.map((draft) => {
    const text = draft.instructions.map(printStatement).join(' ');
    if (!ids.has(text)) ids.set(text, ids.size);
    return { ...draft, id: ids.get(text) ?? 0 };
  });
}

/** Grows sequences a unit at a time, keeping only those that still repeat. */
function findCandidates(units: readonly Unit[]): Candidate[] {
  const candidates: Candidate[] = [];
  let groups = [[...units.keys()]];
  for (let length = 1; length <= MOST_UNITS && groups.length > 0; length++) {
    groups = groups.flatMap((starts) => {
      const byNext = new Map<number, number[]>();
      for (const start of starts) {
        const next = units.at(start + length - 1);
        if (next && (length === 1 || next.follows) && !byNext.get(next.id)?.push(start))
          byNext.set(next.id, [start]);
      }
      return [...byNext.values()].filter((group) => group.length > 1);
    });
    for (const starts of groups) {
      const instructions = instructionsAt(units, starts[0], length);
      const last = instructions[instructions.length - 1];
      const candidate = {
        length,
        starts,
        words: instructions.length,
        isTail: last.kind === 'compute' && last.jump === 'JMP',
      };
      if (savingOf(candidate) > 0 && (candidate.isTail || setsDFirst(instructions)))
        candidates.push(candidate);
    }
  }
  return candidates;
}

function instructionsAt(units: readonly Unit[], start: number, length: number): Instruction[] {
  return units.slice(start, start + length).flatMap(({ instructions }) => instructions);
}

function setsDFirst(instructions: readonly Instruction[]): boolean {
  for (const instruction of instructions) {
    if (instruction.kind !== 'compute') continue;
    if (instruction.comp.includes('D')) return false;
    if (instruction.dest.includes('D')) return true;
    if (instruction.jump) return false;
  }
  return false;
}

function savingOf({ starts, words, isTail }: Candidate): number {
  return starts.length * (words - (isTail ? COST.jump : COST.call)) - words - (isTail ? 0 : COST.routine);
}

function freeStarts({ starts, length }: Candidate, used: Uint8Array): number[] {
  let end = 0;
  return starts.filter((start) => {
    if (start < end || used.subarray(start, start + length).includes(1)) return false;
    end = start + length;
    return true;
  });
}

function rewrite(
  code: CodeWriter,
  units: readonly Unit[],
  chosen: readonly Candidate[],
  symbols: Symbols,
): string {
  const routines = chosen.map((candidate) => ({
    ...candidate,
    label: symbols.numbered('$shared'),
    pointerWrites: new Set<number>(),
  }));
  const uses = new Map(
    routines.flatMap((routine) =>
      routine.starts.map(
        (start) =>
          [
            units[start].firstLine,
            { routine, lastLine: units[start + routine.length - 1].lastLine },
          ] as const,
      ),
    ),
  );
  const { lines } = code;
  code.lines = [];
  for (let index = 0; index < lines.length; index++) {
    const use = uses.get(index);
    if (!use) {
      code.lines.push(lines[index]);
      continue;
    }
    const { label, isTail, pointerWrites } = use.routine;
    const returnAddress = isTail ? undefined : symbols.numbered('$back');
    code.origin = lines[use.lastLine].origin;
    const replaced = lines.slice(index, use.lastLine + 1).filter(({ statement }) => isInstruction(statement));
    const origins = replaced.map(({ origin }) => origin);
    replaced.forEach((line, offset) => line.writesThroughPointer && pointerWrites.add(offset));
    if (returnAddress) code.at(returnAddress).write('D=A');
    // A routine that is called starts with two words of its own.
    code
      .goto(label)
      .mark({ kind: 'detour', origins: isTail ? origins : [origins[0], origins[0], ...origins] });
    if (returnAddress) code.label(returnAddress);
    index = use.lastLine;
  }

  const section = symbols.fresh('$shared');
  code.origin = undefined;
  code.label(section);
  for (const { label, starts, length, isTail, pointerWrites } of routines) {
    code.label(label);
    if (!isTail) code.write('@R15', 'M=D');
    instructionsAt(units, starts[0], length).forEach((instruction, offset) => {
      code.add(instruction);
      if (pointerWrites.has(offset)) code.markPointerWrite();
    });
    if (!isTail) code.write('@R15', 'A=M', '0;JMP');
  }
  return section;
}
