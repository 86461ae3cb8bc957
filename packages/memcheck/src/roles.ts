import { classOf, isOsCode, type Routine, type Site } from '@n2t/vm';

/** How a command is treated. */
export enum Role {
  /** The user's own code. */
  Own,
  /** Checked too, but an error is blamed on the line that called it. */
  Os,
  /** The class `Memory` works by address, outside all blocks. */
  Memory,
}

export function isMemoryClass(functionName: string | undefined): boolean {
  return classOf(functionName ?? '') === 'Memory';
}

export function roleOf({ routine, command }: Site): Role {
  return isMemoryClass(routine.name) ? Role.Memory : isOsCode(command.span) ? Role.Os : Role.Own;
}

/** VM code does not say, but every compiler starts a method with `push argument 0; pop pointer 0`. */
export function isMethod({ commands: [, first, second] }: Routine): boolean {
  const pushesObject = first?.kind === 'push' && first.segment === 'argument' && first.index === 0;
  return pushesObject && second?.kind === 'pop' && second.segment === 'pointer' && second.index === 0;
}

/** Likewise, a constructor starts with `push constant n; call Memory.alloc 1; pop pointer 0`. */
export function isConstructor({ commands: [, , call, pop] }: Routine): boolean {
  const allocates = call?.kind === 'call' && call.name === 'Memory.alloc';
  return allocates && pop?.kind === 'pop' && pop.segment === 'pointer' && pop.index === 0;
}
