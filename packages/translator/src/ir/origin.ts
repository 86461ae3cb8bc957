import type { Span } from '@n2t/source';

/** Where code came from, with what optimising would otherwise lose of it. */
export interface Origin extends Span {
  /** The code is `span` of `function`, whose body was put in place of the call `at`. */
  readonly inlined?: { readonly span: Span; readonly function: string; readonly at: Origin };
  /** The code calls a loop that stands for these statements. That variable of it counts those still to come. */
  readonly rolled?: { readonly statements: readonly Origin[]; readonly counter: number };
}

/** The origin of a copy of code from `callee`, put in place of `call`. */
export function inlinedAt(origin: Origin, callee: string, call: Origin): Origin {
  const { file, start, end, inlined } = origin;
  return {
    file,
    start,
    end,
    inlined: inlined
      ? { ...inlined, at: inlinedAt(inlined.at, callee, call) }
      : { span: origin, function: callee, at: call },
  };
}

/** The origin itself, and then each call that it was inlined at. */
export function callChainOf(origin: Origin): Origin[] {
  return origin.inlined ? [origin, ...callChainOf(origin.inlined.at)] : [origin];
}
