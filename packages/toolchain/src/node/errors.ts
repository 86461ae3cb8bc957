import { fail } from '@n2t/source';

const REASONS: Readonly<Record<string, string>> = {
  ENOENT: 'no such file or folder',
  EACCES: 'permission denied',
  EPERM: 'permission denied',
  EISDIR: 'it is a folder',
  ENOTDIR: 'part of the path is not a folder',
  ENOSPC: 'the disk is full',
  EBUSY: 'another program is using it',
  EROFS: 'the file system is read-only',
  ELOOP: 'its links go round in a circle',
  ENAMETOOLONG: 'the name is too long',
};

/** Runs a file operation, and turns the system's refusal into a diagnostic. */
export function attempt<T>(action: 'read' | 'write', path: string, operation: () => T): T {
  try {
    return operation();
  } catch (error) {
    // Not `instanceof Error`: under Jest, Node's errors come from another realm.
    if ((error as NodeJS.ErrnoException).code === undefined) throw error;
    return fail(path, `cannot ${action} it: ${reasonFor(error as NodeJS.ErrnoException)}`);
  }
}

export function reasonFor({ code = '', message }: NodeJS.ErrnoException): string {
  return REASONS[code] ?? message;
}
