import type { Exit, Part, Step, Tree } from './region';
import { type Value, valueOf } from './value';

/** Counts the uses of each unknown that a store, a test or an exit depends on. The others are never computed. */
export function countUses(parts: readonly Part[]): void {
  const used: (Value | undefined)[] = [];
  collectParts(parts, used);
  while (used.length > 0) {
    const base = used.pop()?.base;
    if (!base || base.uses++ > 0) continue;
    if (base.sources) used.push(...base.sources);
    else if (base.test) used.push(base.test.value);
    else if (base.left) used.push(base.left, base.right, base.mask && valueOf(base.mask));
  }
}

function collectParts(parts: readonly Part[], used: (Value | undefined)[]): void {
  for (const part of parts) {
    collectTree(part.kind === 'block' ? part.tree : part.start, used);
    if (part.kind === 'loop') collectParts(part.body, used);
  }
}

function collectTree({ steps, ending }: Tree, used: (Value | undefined)[]): void {
  for (const step of steps) collectStep(step, used);
  if (ending.kind === 'branch') {
    used.push(ending.test.value);
    collectTree(ending.likely, used);
    collectTree(ending.unlikely, used);
  } else if (ending.exit) {
    collectExit(ending.exit, used);
  }
}

/** The address of a load or a store is used by its guard or its check. */
function collectStep(step: Step, used: (Value | undefined)[]): void {
  switch (step.kind) {
    case 'define':
    case 'load':
      return;
    case 'store':
      if (!step.dead) used.push(step.value);
      return;
    case 'refund':
      used.push(step.cycles);
      return;
    case 'guard':
      if (!step.isNeeded) return;
      used.push(step.pointer);
      break;
    case 'leaveIf':
      used.push(step.test.value);
      break;
    case 'checkRange':
      used.push(step.value);
      break;
    case 'listJump':
      break;
    case 'checkRead':
    case 'checkWatch':
      used.push(step.exit.a);
      break;
  }
  collectExit(step.exit, used);
}

function collectExit({ pc, a, d }: Exit, used: (Value | undefined)[]): void {
  used.push(pc, a, d);
}
