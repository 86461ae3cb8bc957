export enum ExitCode {
  Success = 0,
  /** The input is wrong, a comparison failed, the program faulted or no test ran. */
  Failure = 1,
  Usage = 2,
  Interrupted = 130,
}

/** The command line itself is wrong. */
export class UsageError extends Error {}

export function misuse(message: string): never {
  throw new UsageError(message);
}
