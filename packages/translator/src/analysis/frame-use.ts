import {
  type Command,
  FRAME_SIZE,
  ENTRY_FUNCTION,
  labelsJumpedTo,
  neverGoesOn,
  type Routine,
  type VmProgram,
} from '@n2t/vm';

/** For each function that is called, the fewest arguments that any call gives it. */
export function fewestArguments({ reachable, bootstrap }: VmProgram): Map<string, number> {
  const fewest = new Map<string, number>(bootstrap ? [[ENTRY_FUNCTION, 0]] : []);
  for (const { commands } of reachable) {
    for (const command of commands) {
      if (command.kind === 'call')
        fewest.set(command.name, Math.min(command.argumentCount, fewest.get(command.name) ?? Infinity));
    }
  }
  return fewest;
}

/**
 * Whether a routine's locals, arguments and working stack are sure to be different words. Compiled code is always
 * so; hand-written code may index past its locals, or pop them as if they were operands.
 */
export function keepsToItsFrame(routine: Routine, argumentCount: number): boolean {
  const [header] = routine.commands;
  if (header.kind !== 'function') return false;
  const strays = (command: Command): boolean =>
    (command.kind === 'push' || command.kind === 'pop') &&
    ((command.segment === 'local' && command.index >= header.localCount) ||
      (command.segment === 'argument' && command.index >= argumentCount + FRAME_SIZE));
  return !routine.commands.some(strays) && !mayUnderflow(routine);
}

/** A label that is reached again with less on the stack counts as an underflow, which keeps this to one pass. */
function mayUnderflow({ commands, labels }: Routine): boolean {
  const depths = new Int32Array(commands.length).fill(-1);
  const starts: [index: number, depth: number][] = [[0, 0]];
  for (let start = starts.pop(); start; start = starts.pop()) {
    for (let [index, depth] = start; index < commands.length; index++) {
      if (depths[index] > depth) return true;
      if (depths[index] >= 0) break;
      depths[index] = depth;
      const command = commands[index];
      depth -= operandCount(command);
      if (depth < 0) return true;
      if (command.kind === 'push' || command.kind === 'arithmetic' || command.kind === 'call') depth++;
      for (const name of labelsJumpedTo(command)) starts.push([labels.get(name) ?? index, depth]);
      if (neverGoesOn(command)) break;
    }
  }
  return false;
}

function operandCount(command: Command): number {
  if (command.kind === 'arithmetic') return command.operator === 'neg' || command.operator === 'not' ? 1 : 2;
  if (command.kind === 'call') return command.argumentCount;
  return ['pop', 'if-goto', 'goto-table', 'return'].includes(command.kind) ? 1 : 0;
}
