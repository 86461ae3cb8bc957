import { DESTS, isInstruction, type Statement } from '@n2t/hack';
import type { CodeWriter } from '../code-writer';
import type { Place } from '../ir/ir';

/** Finds the variables whose every use turned out to be served by D, and takes out the stores to them. */
export class UnreadStores {
  /** How often A was aimed at each variable, less the times that it was to store. */
  private readonly reads = new Map<number, number>();
  private readonly stores: { readonly variable: number; readonly line: number }[] = [];

  noteUse({ variable }: Place): void {
    if (variable !== undefined) this.reads.set(variable, (this.reads.get(variable) ?? 0) + 1);
  }

  noteStore({ variable }: Place, line: number): void {
    if (variable === undefined) return;
    this.reads.set(variable, (this.reads.get(variable) ?? 0) - 1);
    this.stores.push({ variable, line });
  }

  removeFrom(code: CodeWriter): void {
    const { lines } = code;
    const removed = new Set<number>();
    for (const { variable, line } of this.stores) {
      const { statement } = lines[line];
      if (
        this.reads.get(variable) !== 0 ||
        statement.kind !== 'compute' ||
        lines[line - 1].statement.kind !== 'address'
      )
        continue;
      // What follows may count on A being where the store left it.
      if (!statement.dest.includes('A') && nextAfter(code, line)?.kind === 'compute') continue;
      const dest = DESTS[DESTS.indexOf(statement.dest) & ~DESTS.indexOf('M')];
      removed.add(line - 1);
      if (dest === '' || dest === statement.comp) removed.add(line);
      else lines[line] = { ...lines[line], statement: { ...statement, dest } };
    }
    if (removed.size > 0) code.remove(removed, this.stores[0].line - 1);
  }
}

function nextAfter({ lines }: CodeWriter, line: number): Statement | undefined {
  for (let index = line + 1; index < lines.length; index++)
    if (isInstruction(lines[index].statement)) return lines[index].statement;
  return undefined;
}
