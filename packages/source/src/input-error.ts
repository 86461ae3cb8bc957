import type { Advice, Diagnostic, Outcome } from './diagnostic';
import { renderDiagnostic } from './render';

/** Thrown for wrong input. The message is the diagnostics as the command line shows them. */
export class InputError extends Error {
  override readonly name = 'InputError';

  constructor(readonly diagnostics: readonly Diagnostic[]) {
    super(diagnostics.map((diagnostic) => renderDiagnostic(diagnostic)).join('\n'));
  }
}

export function fail(at: Diagnostic['at'], message: string, advice?: Advice): never {
  throw new InputError([{ severity: 'error', at, message, ...advice }]);
}

/** Where stages meet their users: an outcome without a value becomes an exception. */
export function unwrap<T>({ value, diagnostics }: Outcome<T>): T {
  if (value === undefined) throw new InputError(diagnostics);
  return value;
}
