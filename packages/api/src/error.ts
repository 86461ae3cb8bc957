import type { Diagnostic } from './types';

/** Thrown for wrong input. The message is the diagnostics as the command line shows them. */
export class N2tError extends Error {
  override readonly name: string = 'N2tError';

  constructor(
    message: string,
    readonly diagnostics: readonly Diagnostic[],
  ) {
    super(message);
  }
}
