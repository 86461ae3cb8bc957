import type { JumpTarget } from '@n2t/emulator';

/** The Java emulator jumps to the new A, and so does `official` unless a target is named. */
export function jumpTargetOf(options: {
  jumpTarget?: JumpTarget;
  official?: boolean;
}): JumpTarget | undefined {
  return options.jumpTarget ?? (options.official ? 'new' : undefined);
}
