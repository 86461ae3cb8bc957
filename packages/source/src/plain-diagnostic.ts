import type { Diagnostic } from './diagnostic';

/** A diagnostic as plain data, for JSON and for users of the library. Lines and columns count from 1. */
export interface PlainDiagnostic {
  readonly severity: 'error' | 'warning' | 'note';
  readonly message: string;
  readonly file?: string;
  readonly line?: number;
  readonly column?: number;
  readonly help?: string;
  readonly notes?: readonly string[];
}

export function plainDiagnostic({ severity, message, at, help, notes }: Diagnostic): PlainDiagnostic {
  const place =
    typeof at === 'object'
      ? { file: at.file.path, ...at.file.positionAt(at.start) }
      : at === undefined
        ? {}
        : { file: at };
  return { severity, message, ...place, ...(help && { help }), ...(notes?.length && { notes }) };
}
