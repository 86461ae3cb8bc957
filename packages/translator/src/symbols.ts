import { PREDEFINED_SYMBOLS } from '@n2t/hack';
import type { VmProgram } from '@n2t/vm';
import { ARGUMENT_IN_D } from './translation';

/**
 * Hands out assembly symbols. A VM name may be any text and a file may have any name, so each is made legal for
 * every assembler and then made unique. Functions choose first, and so keep their names where they can.
 */
export class Symbols {
  readonly functions = new Map<string, string>();
  private readonly taken = new Set([...PREDEFINED_SYMBOLS.keys(), ARGUMENT_IN_D]);
  private readonly suffixes = new Map<string, number>();

  constructor(program: VmProgram) {
    const names = [...program.functions.keys()];
    const keepsName = (name: string): boolean => legalise(name) === name && !PREDEFINED_SYMBOLS.has(name);
    for (const name of [...names.filter(keepsName), ...names.filter((name) => !keepsName(name))]) {
      this.functions.set(name, this.fresh(name));
    }
  }

  /** `wanted` itself if it is legal and free, and otherwise something like it. */
  fresh(wanted: string): string {
    const symbol = legalise(wanted);
    if (this.taken.has(symbol)) return this.numbered(symbol);
    this.taken.add(symbol);
    return symbol;
  }

  /** `stem.0`, then `stem.1`, and so on. */
  numbered(stem: string): string {
    const prefix = legalise(stem);
    let suffix = this.suffixes.get(prefix) ?? 0;
    while (this.taken.has(`${prefix}.${suffix}`)) suffix++;
    this.suffixes.set(prefix, suffix + 1);
    const symbol = `${prefix}.${suffix}`;
    this.taken.add(symbol);
    return symbol;
  }
}

function legalise(name: string): string {
  return /^[A-Za-z_.$:][\w.$:]*$/.test(name)
    ? name
    : name.replace(/[^\w.$:]/g, '_').replace(/^(?=\d|$)/, '_');
}
