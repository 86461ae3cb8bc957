import { ENTRY_FUNCTION } from '@n2t/vm';
import { type Invoke, invokesIn, type Procedure, type Range } from './ir';

/** What a call may change. */
export interface SideEffects {
  readonly stores: boolean;
  readonly statics: ReadonlySet<number>;
}

/** A whole program in variable form, and what is known across its procedures. What is not listed may be anything. */
export class Module {
  readonly procedures = new Map<string, Procedure>();
  /** By procedure, and then by position. */
  readonly parameterRanges = new Map<string, Range[]>();
  readonly resultRanges = new Map<string, Range>();
  readonly staticRanges = new Map<number, Range>();
  readonly neverReturns = new Set<string>();
  readonly sideEffects = new Map<string, SideEffects>();
  /** Those that only work out a result from their arguments, and cannot fail. */
  readonly arithmetic = new Set<string>();
  /** Those that have changed, or whose facts have, since they were last simplified. */
  readonly stale = new Set<Procedure>();
  /** Inlining is over, so an address that is not the keyboard's by now will not turn out to be. */
  addressesAreKnown = false;

  private namesMade = 0;

  /** @param watched functions that an emulator looks out for. Each keeps its label and its first argument. */
  constructor(readonly watched: ReadonlySet<string>) {}

  add(procedure: Procedure): void {
    this.procedures.set(nameOf(procedure), procedure);
    this.stale.add(procedure);
  }

  /** A VM name has no spaces, so this is no function's. */
  unusedName(stem: string): string {
    return `${stem} ${this.namesMade++}`;
  }

  get(name: string): Procedure {
    const procedure = this.procedures.get(name);
    if (!procedure) throw new Error(`${name} is called, but is not in the module`);
    return procedure;
  }

  /** For each procedure, the calls to it. */
  callSites(): Map<string, { caller: Procedure; invoke: Invoke }[]> {
    const sites = new Map(
      [...this.procedures.keys()].map((name) => [name, [] as { caller: Procedure; invoke: Invoke }[]]),
    );
    for (const caller of this.procedures.values()) {
      for (const invoke of caller.blocks.flatMap(invokesIn))
        sites.get(invoke.callee)?.push({ caller, invoke });
    }
    return sites;
  }

  dropUncalled(): void {
    const reached = new Set([ENTRY_FUNCTION]);
    for (const name of reached)
      for (const { callee } of this.get(name).blocks.flatMap(invokesIn)) reached.add(callee);
    for (const [name, procedure] of this.procedures) {
      if (reached.has(name)) continue;
      this.procedures.delete(name);
      this.stale.delete(procedure);
    }
  }
}

export function nameOf({ name }: Procedure): string {
  return name ?? '';
}
