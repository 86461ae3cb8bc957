// Cuts finished code into the pieces that outlining moves about.
import { type Instruction, isInstruction, printStatement } from '@n2t/hack';
import type { CallLinkage, CodeLine } from '../code-writer';

/** An A-instruction and the C-instructions after it, or a whole call. Between units, A holds nothing that matters. */
export interface Unit {
  /** The same for units that do the same. */
  id: number;
  readonly firstLine: number;
  lastLine: number;
  readonly instructions: Instruction[];
  readonly cold: boolean;
  /** The only way to it is from the unit before, or by the return from that unit's call. */
  readonly follows: boolean;
  call?: CallLinkage;
  /** What D holds before it may be read. */
  needsD: boolean;
}

export function unitsOf(lines: readonly CodeLine[]): Unit[] {
  const units: Unit[] = [];
  let isOpen = false;
  /** How many labels may still come before the next unit, for it to follow this one. */
  let labelsAllowed = -1;
  lines.forEach(({ statement, cold, call }, index) => {
    if (statement.kind === 'label') {
      labelsAllowed--;
      isOpen = false;
    }
    if (!isInstruction(statement)) return;
    if (statement.kind === 'address' || !isOpen) {
      const canMove = cold && statement.kind === 'address';
      const follows = labelsAllowed >= 0;
      units.push({
        id: 0,
        firstLine: index,
        lastLine: index,
        instructions: [],
        cold: canMove,
        follows,
        needsD: true,
      });
    }
    if (call?.takesAddress) units[units.length - 2].instructions.push(...(units.pop()?.instructions ?? []));
    const unit = units[units.length - 1];
    unit.instructions.push(statement);
    unit.lastLine = index;
    unit.call = call;
    isOpen = !endsPath(unit);
    labelsAllowed = call ? 1 : isOpen ? 0 : -1;
  });
  identify(units);
  findNeedsOfD(units);
  return units;
}

export function endsPath({ instructions }: Unit): boolean {
  const last = instructions[instructions.length - 1];
  return last.kind === 'compute' && last.jump === 'JMP';
}

export function mayJump({ instructions }: Unit): boolean {
  return instructions.some((instruction) => instruction.kind === 'compute' && instruction.jump !== '');
}

function identify(units: readonly Unit[]): void {
  const ids = new Map<string, number>();
  for (const unit of units) {
    if (!unit.cold) continue;
    // Each call has a return address of its own.
    const text = unit.instructions
      .slice(unit.call?.takesAddress ? 1 : 0)
      .map(printStatement)
      .join(' ');
    if (!ids.has(text)) ids.set(text, ids.size);
    unit.id = ids.get(text) ?? 0;
  }
}

/** Wherever a jump leads, D is taken to be needed there. */
function findNeedsOfD(units: readonly Unit[]): void {
  let isNeeded = true;
  for (const unit of units.toReversed()) {
    for (const instruction of unit.instructions.toReversed()) {
      if (instruction.kind !== 'compute') continue;
      const isNeededAfter: boolean = isNeeded || instruction.jump !== '';
      isNeeded = instruction.comp.includes('D') || (isNeededAfter && !instruction.dest.includes('D'));
    }
    unit.needsD = isNeeded;
  }
}
