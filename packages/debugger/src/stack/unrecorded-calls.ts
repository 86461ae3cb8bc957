import type { CodeMap } from '@n2t/translator';

/**
 * At -O2, a function that has one caller or never returns is given no return address. One of the second kind may
 * have several callers, so whoever runs the program notes those calls. Each is made once at most, or nearly.
 */
export class UnrecordedCalls {
  /** The addresses of the jumps to note. */
  readonly jumps: ReadonlySet<number>;
  private readonly returnAddresses = new Map<string, number[]>();
  private made: { readonly returnAddress: number; readonly cycle: number }[] = [];

  constructor({ sections, calls }: CodeMap) {
    for (const { name, returnAddress } of new Set(sections))
      if (returnAddress === 'nowhere') this.returnAddresses.set(name, []);
    for (const [address, { callee }] of calls) this.returnAddresses.get(callee)?.push(address);
    const ambiguous = [...this.returnAddresses.values()].filter(({ length }) => length > 1);
    this.jumps = new Set(ambiguous.flat().map((address) => address - 1));
  }

  note(jump: number, cycle: number): void {
    if (cycle > (this.made.at(-1)?.cycle ?? -1)) this.made.push({ returnAddress: jump + 1, cycle });
  }

  forgetFrom(cycle: number): void {
    this.made = this.made.filter((call) => call.cycle < cycle);
  }

  /** Gives the return address of each such function in turn, from the innermost, or -1. */
  before(cycle: number): (callee: string) => number {
    return (callee) => {
      const possible = this.returnAddresses.get(callee) ?? [];
      if (possible.length === 1) return possible[0];
      const call = this.made.findLast((each) => each.cycle < cycle && possible.includes(each.returnAddress));
      cycle = call?.cycle ?? 0;
      return call?.returnAddress ?? -1;
    };
  }
}
