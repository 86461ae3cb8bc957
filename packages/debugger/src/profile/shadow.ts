import { hackTarget, type Machine, targetFor, type TargetOptions } from '@n2t/runner';
import type { Program } from '@n2t/toolchain';
import { Pointer } from '@n2t/vm';
import type { CallTree } from './call-tree';
import { followerFor } from './followers';

/** A second machine, which counts what it runs. */
export interface Shadow {
  readonly machine: Machine;
  /** Runs for some milliseconds at most, and no further than that cycle. */
  runTowards(cycle: number): void;
}

const STINT = { hack: 2 ** 24, vm: 2 ** 21 };

export function shadowOf(program: Program, options: TargetOptions, tree: CallTree): Shadow {
  const computer = program.kind === 'hack' ? hackTarget(program, options).machine : undefined;
  const machine = computer ?? targetFor(program, options).machine;
  const follower = followerFor(program, machine, tree);
  let counted = 0;
  const jumped = (from: number, to: number, cycles: number, lcl: number): void => {
    follower.jumped(cycles - counted, from, to, lcl);
    counted = cycles;
  };
  computer?.followJumps(follower.jumps, jumped);

  const runTowards = (cycle: number): void => {
    for (const end = Math.min(cycle, machine.cycles + STINT[program.kind]); machine.cycles < end;) {
      const { pc, cycles } = machine;
      // The VM engine reports no jumps, and so has to stop at each.
      let stop = computer ? computer.run(end - cycles) : machine.runToJump(end - cycles);
      if (machine.cycles === cycles) stop = machine.stepOverBreakpoint();
      if (machine.cycles === cycles) throw new Error(`the profiler is stuck at ${pc}`);
      const lcl = machine.ram[Pointer.LCL];
      if (!computer && stop === 'jump') jumped(pc, machine.pc, machine.cycles, lcl);
      else if (machine.cycles > counted) follower.paused(machine.cycles - counted, machine.pc, lcl);
      counted = machine.cycles;
    }
  };
  return { machine, runTowards };
}
