import type { Command, VmFile } from './command';

export const ENTRY_FUNCTION = 'Sys.init';

/** A function, or the code that a file has before its first function. */
export interface Routine {
  /** Only a function has one, and its first command is then `function`. */
  readonly name: string | undefined;
  readonly file: VmFile;
  readonly commands: readonly Command[];
  /** Where each label is in `commands`. */
  readonly labels: ReadonlyMap<string, number>;
  /**
   * What running past the last command does. Code outside functions goes on to the next file's, a file's
   * last function ends the program, and any other function lacks a `return`.
   */
  readonly fallsInto: 'next file' | 'end' | 'next function';
}

/** For each file, the address of each static that it uses. */
export type StaticAddresses = ReadonlyMap<VmFile, ReadonlyMap<number, number>>;

export interface VmProgram {
  /** Files in name order, and each file's routines in its own order. */
  readonly routines: readonly Routine[];
  readonly functions: ReadonlyMap<string, Routine>;
  /** Whether the program starts by setting SP and calling `Sys.init`. */
  readonly bootstrap: boolean;
  /** The files that were taken from a library, and its name. */
  readonly borrowed: { readonly files: ReadonlySet<VmFile>; readonly from: string | undefined };
  /** The routines that can run: without a bootstrap, all of the program's own. */
  readonly reachable: ReadonlySet<Routine>;
  readonly statics: StaticAddresses;
}

export function addressOfStatic(statics: StaticAddresses, file: VmFile, index: number): number {
  const address = statics.get(file)?.get(index);
  if (address === undefined) throw new Error(`static ${index} of ${file.name} was not laid out`);
  return address;
}

export function describeUndefinedCall(name: string): string {
  return `called ${name}, which is not defined`;
}

export function describeMissingReturn({ name }: Routine): string {
  return `${name} ran past its last command without a return`;
}
