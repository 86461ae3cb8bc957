import { HEAP_BASE, type VmProgram } from '@n2t/vm';
import { fewestArguments, keepsToItsFrame } from '../analysis/frame-use';
import type { Procedure } from '../ir/ir';
import { lift } from '../ir/lift';
import { dropDeadStores } from '../passes/dead-stores';
import { fold } from '../passes/fold';
import { rotateLoops } from '../passes/rotate-loops';
import { threadJumps } from '../passes/thread-jumps';

const PASSES: readonly ((procedure: Procedure) => void)[] = [fold, threadJumps, dropDeadStores, rotateLoops];

/** The optimised IR of what can run, with the code that is outside functions first. */
export function liftProgram(program: VmProgram): Procedure[] {
  const procedures = liftAll(program, false);
  return procedures.some(pointsBelowHeap) ? liftAll(program, true) : procedures;
}

function liftAll(program: VmProgram, heapIsExposed: boolean): Procedure[] {
  const fewest = fewestArguments(program);
  const routines = program.routines.filter((routine) => program.reachable.has(routine));
  const loose = routines.filter(({ name }) => name === undefined);
  // A script may have set the pointers to anything for code outside functions.
  const procedures = loose.length > 0 ? [lift(loose, program, { frame: true, heap: true })] : [];
  for (const routine of routines) {
    if (routine.name === undefined) continue;
    const frame = !keepsToItsFrame(routine, fewest.get(routine.name) ?? Infinity);
    procedures.push(lift([routine], program, { frame, heap: heapIsExposed }));
  }
  for (const procedure of procedures) for (const pass of PASSES) pass(procedure);
  return procedures;
}

/** Whether THIS or THAT is visibly aimed at the pointers or the stack. */
function pointsBelowHeap({ blocks }: Procedure): boolean {
  return blocks.some(({ statements }) =>
    statements.some(
      (statement) =>
        statement.kind === 'assign' &&
        statement.place.segment === 'pointer' &&
        statement.value.kind === 'constant' &&
        statement.value.value < HEAP_BASE,
    ),
  );
}
