import { FIRST_VARIABLE, type Rom, STACK } from '@n2t/hack';
import type { VmProgram } from '@n2t/vm';

const ANYWHERE = Array.from({ length: STACK - FIRST_VARIABLE }, (_, index) => FIRST_VARIABLE + index);

export function isStatic(address: number): boolean {
  return address >= FIRST_VARIABLE && address < STACK;
}

/**
 * Where a translation keeps each static. That depends on the order of its files and on its own variables, so unless a
 * symbol tells, a static may be at any address that has held its value every time that the two were compared.
 */
export class Statics {
  /** By the VM's address. */
  readonly names = new Map<number, string>();
  private readonly homes = new Map<number, readonly number[]>();

  constructor(
    { statics }: VmProgram,
    { variables }: Rom,
    private readonly expected: Int16Array,
    private readonly actual: Int16Array,
  ) {
    for (const [file, addresses] of statics) {
      // Symbols that number a file's statics in another way say nothing of which is which.
      const isRenumbered = [...variables.keys()].some((symbol) => {
        const [, stem, index] = /^(.*)\.(\d+)$/.exec(symbol) ?? [];
        return stem === file.name && !addresses.has(Number(index));
      });
      for (const [index, address] of addresses) {
        const symbol = `${file.name}.${index}`;
        const home = variables.get(symbol);
        this.names.set(address, symbol);
        if (home !== undefined && !isRenumbered) this.homes.set(address, [home]);
      }
    }
  }

  noteWrite(address: number): void {
    if (!this.homes.has(address)) this.homes.set(address, ANYWHERE);
  }

  /** The one address at which the translation keeps it, once that is known. */
  homeOf(address: number): number | undefined {
    const homes = this.homes.get(address);
    return homes?.length === 1 ? homes[0] : undefined;
  }

  /** Those whose values are nowhere that they could be. */
  wrong(): number[] {
    const { expected, actual } = this;
    const wrong: number[] = [];
    for (const [address, homes] of this.homes)
      if (!homes.some((home) => actual[home] === expected[address])) wrong.push(address);
    return wrong;
  }

  /** Call when none is wrong. */
  narrow(): void {
    const { expected, actual } = this;
    for (const [address, homes] of this.homes)
      if (homes.length > 1)
        this.homes.set(
          address,
          homes.filter((home) => actual[home] === expected[address]),
        );
  }
}
