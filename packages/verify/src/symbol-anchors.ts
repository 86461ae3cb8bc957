// Finds VM functions and labels among the labels of assembly, whatever a translator has added to their names.
import type { Command, Routine, VmProgram } from '@n2t/vm';
import type { AssemblyText, Label } from './assembly-text';

/** The ROM address at which the code of a command starts, where that is known. */
export type Anchors = ReadonlyMap<Command, number>;

/** The label of each function that has one. */
export function findFunctions({ routines }: VmProgram, { labels }: AssemblyText): Map<Routine, Label> {
  const named = indexByEnding(labels);
  const found = new Map<Routine, Label>();
  for (const routine of routines) {
    const label = routine.name === undefined ? undefined : named(routine.name);
    if (label) found.set(routine, label);
  }
  return found;
}

export function anchorsOfFunctions(functions: ReadonlyMap<Routine, Label>): Anchors {
  return new Map([...functions].map(([{ commands }, { address }]) => [commands[0], address]));
}

/** A label takes no step, so it anchors the command after it. */
export function anchorsOfLabels(
  { routines }: VmProgram,
  { labels }: AssemblyText,
  functions: ReadonlyMap<Routine, Label>,
): Anchors {
  const anchors = new Map<Command, number>();
  const starts = new Set(functions.values());
  const below = new Map<Label | undefined, Label[]>([[undefined, []]]);
  let owner: Label | undefined;
  for (const label of labels) {
    if (starts.has(label)) below.set((owner = label), []);
    else below.get(owner)?.push(label);
  }
  for (const routine of routines) {
    if (routine.name !== undefined && !functions.has(routine)) continue;
    const named = indexByEnding(below.get(functions.get(routine)) ?? []);
    let address: number | undefined;
    for (const command of routine.commands) {
      if (command.kind === 'label') {
        address = (named(`${routine.name}$${command.name}`) ?? named(command.name))?.address ?? address;
      } else if (address !== undefined) {
        anchors.set(command, address);
        address = undefined;
      }
    }
  }
  return anchors;
}

/** Looks a name up as it is; failing that in any case; and then as the ending, after a sign, of just one label. */
function indexByEnding(labels: readonly Label[]): (name: string) => Label | undefined {
  const exact = new Map(labels.map((label) => [label.name, label]));
  const folded = new Map(labels.map((label) => [label.name.toLowerCase(), label]));
  const byEnding = new Map<string, Label | undefined>();
  for (const label of labels) {
    for (const { index } of label.name.matchAll(/[$.:_]/g)) {
      const ending = label.name.slice(index + 1).toLowerCase();
      byEnding.set(ending, byEnding.has(ending) ? undefined : label);
    }
  }
  return (name) => exact.get(name) ?? folded.get(name.toLowerCase()) ?? byEnding.get(name.toLowerCase());
}
