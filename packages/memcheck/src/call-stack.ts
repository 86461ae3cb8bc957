import { placeOf } from '@n2t/source';
import type { Site } from '@n2t/vm';
import { isConstructor, isMethod, Role } from './roles';

/** Where the user's code had something done. */
export interface Trace {
  readonly site: Site;
  /** A constructor or a `dispose` serves many lines, and this is the one that called it. */
  readonly caller?: Site;
}

/** The calls that are open, by the numbers of their commands. It is kept apart from RAM, which a bug can overwrite. */
export class CallStack {
  private readonly calls: number[] = [];
  private readonly traces = new Map<number, Trace>();

  constructor(
    private readonly sites: readonly Site[],
    private readonly roles: Uint8Array,
  ) {}

  get depth(): number {
    return this.calls.length;
  }

  enter(call: number): void {
    this.calls.push(call);
  }

  leave(): void {
    this.calls.pop();
  }

  /** Who is acting at `pc`: the OS function that the user's code called, or nobody if it is that code itself. */
  calledOsFunction(pc: number): string | undefined {
    const { command } = this.sites[this.ownCommand(pc).pc];
    return this.roles[pc] !== Role.Own && command.kind === 'call' ? command.name : undefined;
  }

  /** The same place always gives the same object. */
  traceAt(pc: number): Trace {
    const own = this.ownCommand(pc);
    const site = this.sites[own.pc];
    const outer = this.calls[own.depth - 1];
    const caller = this.roles[outer] === Role.Own && servesItsCaller(site) ? outer : -1;
    const key = own.pc * (this.sites.length + 1) + caller + 1;
    const trace = this.traces.get(key) ?? { site, caller: this.sites[caller] };
    this.traces.set(key, trace);
    return trace;
  }

  /** The innermost command of the user's own; or, while the OS starts, the one that its `init` is at. */
  private ownCommand(pc: number): { pc: number; depth: number } {
    const { calls, roles } = this;
    const commandAt = (depth: number): number => (depth === calls.length ? pc : calls[depth]);
    let depth = calls.length;
    while (depth >= 0 && roles[commandAt(depth)] !== Role.Own) depth--;
    if (depth < 0) depth = Math.min(1, calls.length);
    return { pc: commandAt(depth), depth };
  }
}

function servesItsCaller({ routine, command }: Site): boolean {
  if (isConstructor(routine)) return command === routine.commands[2];
  return isMethod(routine) && /\.dispose$/i.test(routine.name ?? '');
}

export function describeTrace({ site, caller }: Trace): string {
  const place = placeOf(site.command.span) + (site.routine.name ? ` in ${site.routine.name}` : '');
  return caller ? `${place}, called from ${placeOf(caller.command.span)}` : place;
}
