import { isInstruction, parseAssembly } from '@n2t/hack';
import { compareText, Report, SourceFile } from '@n2t/source';
import { ARGUMENT_IN_D, BOOTSTRAP, SHARED_CODE } from '@n2t/translator';

export interface FunctionSize {
  readonly name: string;
  readonly words: number;
}

/**
 * The words of each function in our own translation, the largest first. It goes by the labels, since a program that is
 * too large has no ROM to map. A label starts with its function's name, or with `$` if it has none. Such
 * code, a table of constants for one, counts for a function if no other uses it.
 */
export function sizesByLabel(assembly: string): FunctionSize[] {
  const sizes = new Map<string, number>();
  const users = new Map<string, string>();
  let owner = BOOTSTRAP;
  for (const { statement } of parseAssembly(new SourceFile('program.asm', assembly), new Report())) {
    if (isInstruction(statement)) sizes.set(owner, (sizes.get(owner) ?? 0) + 1);
    if (statement.kind === 'label' && statement.name !== ARGUMENT_IN_D) {
      const stem = stemOf(statement.name);
      owner = stem.startsWith('$') ? (users.get(stem) ?? SHARED_CODE) : stem;
    } else if (statement.kind === 'address' && typeof statement.value === 'string') {
      const stem = stemOf(statement.value);
      users.set(stem, (users.get(stem) ?? owner) === owner ? owner : SHARED_CODE);
    }
  }
  return [...sizes]
    .map(([name, words]) => ({ name, words }))
    .sort((a, b) => b.words - a.words || compareText(a.name, b.name));
}

function stemOf(label: string): string {
  return label[0] + label.slice(1).split('$')[0];
}
