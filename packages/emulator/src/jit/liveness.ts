import type { Exit, Tree } from './region';
import type { Value } from './value';

/** Marks each unknown that a store, a test or an exit depends on. The others are never computed. */
export function markUsed({ steps, ending }: Tree): void {
  if (ending.kind === 'branch') {
    use(ending.value);
    markUsed(ending.likely);
    markUsed(ending.unlikely);
  } else {
    useExit(ending.exit);
  }
  for (let index = steps.length - 1; index >= 0; index--) {
    const step = steps[index];
    switch (step.kind) {
      case 'define':
        if (step.result.used) {
          use(step.result.left);
          use(step.result.right);
        }
        break;
      case 'store':
        if (!step.dead) use(step.value);
        break;
      case 'checkRange':
        use(step.value);
        useExit(step.exit);
        break;
      case 'guard':
      case 'check':
      case 'checkWatch':
        // The address is the exit's A.
        useExit(step.exit);
        break;
      case 'load':
        break;
    }
  }
}

function useExit({ pc, a, d }: Exit): void {
  use(pc);
  use(a);
  use(d);
}

function use(value: Value | undefined): void {
  if (value?.base) value.base.used = true;
}
