import { grouped, largest } from '@n2t/source';
import { type Assembly, isInstruction } from './assembly';
import { ROM_SIZE } from './memory-map';

const MOST_LISTED = 10;

export function sizeOf(assembly: Assembly): number {
  let size = 0;
  for (const { statement } of assembly) if (isInstruction(statement)) size++;
  return size;
}

export function describeRomUse(size: number): string {
  return `${grouped(size)} of ${grouped(ROM_SIZE)} words of ROM (${Math.round((100 * size) / ROM_SIZE)}%)`;
}

/** Says how large a program is and what takes the room. Code counts for the owner of the last label that has one. */
export function describeOverflow(
  assembly: Assembly,
  owners: ReadonlyMap<string, string> = new Map(guessFunctions(assembly).map((name) => [name, name])),
): { message: string; notes: string[] } {
  const sizes = new Map<string, number>();
  let current = '(start)';
  for (const { statement } of assembly) {
    if (isInstruction(statement)) sizes.set(current, (sizes.get(current) ?? 0) + 1);
    else if (statement.kind === 'label') current = owners.get(statement.name) ?? current;
  }
  return {
    message: `the program takes ${grouped(sizeOf(assembly))} words, and the ROM holds ${grouped(ROM_SIZE)}`,
    notes: ['the largest functions, in words:', ...largest(sizes, MOST_LISTED)],
  };
}

/** Translators name a function `Class.name`, or at least keep `$` for labels inside one. */
function guessFunctions(assembly: Assembly): string[] {
  const labels = assembly.flatMap(({ statement }) => (statement.kind === 'label' ? [statement.name] : []));
  const owners = new Set(labels.filter((name) => name.includes('$')).map((name) => name.split('$')[0]));
  const functions = labels.filter((name) => owners.has(name) || /^[A-Za-z_]\w*\.[A-Za-z_]\w*$/.test(name));
  return functions.length > 0 ? functions : labels;
}
