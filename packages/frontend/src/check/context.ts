import type { Advice, Report, Span } from '@n2t/source';
import type { ClassInterface, Signature } from './signatures';

export interface CheckOptions {
  /** Check types, warn of traps, and make errors of the mistakes that the official compiler lets pass. */
  readonly strict?: boolean;
  /** Classes that are not being compiled, such as the OS. A class of the program hides one of the same name. */
  readonly library?: readonly ClassInterface[];
  /** Classes of which only the name is known. */
  readonly opaque?: readonly string[];
  /** A linker will report what is missing, and knows better what that is. */
  readonly willLink?: boolean;
}

export interface KnownClass {
  readonly subroutines: ReadonlyMap<string, Signature>;
  readonly isLibrary: boolean;
}

/** What the checks of every class share. */
export class Context {
  /** `undefined` stands for an opaque class. */
  readonly classes = new Map<string, KnownClass | undefined>();

  constructor(
    own: readonly ClassInterface[],
    readonly options: CheckOptions,
    readonly report: Report,
  ) {
    const add = ({ name, subroutines }: ClassInterface, isLibrary: boolean): unknown =>
      this.classes.set(name, {
        subroutines: new Map(subroutines.map((signature) => [signature.name, signature])),
        isLibrary,
      });
    for (const each of options.library ?? []) add(each, true);
    for (const name of options.opaque ?? []) this.classes.set(name, undefined);
    for (const each of own) add(each, false);
  }

  /** For a mistake that the official compiler lets pass, and so must compile. */
  frown(at: Span, message: string, advice?: Advice): void {
    if (this.options.strict) this.report.error(at, message, advice);
    else this.report.warn(at, message, advice);
  }
}
