import { Op, Trip, type VmInterpreter, type VmStop } from '@n2t/vm';
import type { MemoryError } from './errors';
import { runOrdinaryCommands } from './fast-path';
import { type HeapUse, heapUseOf } from './heap-use';
import { Shadow } from './shadow';

/** The fast path counts in 32 bits, and V8 makes better code for a function that returns now and then. */
const STINT = 2 ** 16;

export interface CheckerOptions {
  /** Is told of each error before the command runs, and says whether to stop there. By default the first stops it. */
  readonly stopsAt?: (error: MemoryError) => boolean;
  /** Leave out the fast path, so that it can be tested. */
  readonly slowly?: boolean;
}

/**
 * Runs a VM interpreter's program with its memory checked, to the same state at each step. The interpreter may run on
 * its own in between, to look ahead or back, if it is then left as it was.
 */
export class MemoryChecker {
  /** What stopped the last run with `fault`, if the checker did. */
  error: MemoryError | undefined;
  private readonly shadow: Shadow;

  constructor(
    private readonly vm: VmInterpreter,
    private readonly options: CheckerOptions = {},
  ) {
    this.shadow = new Shadow(vm);
  }

  heapUse(): HeapUse {
    return heapUseOf(this.shadow.blocks, this.shadow.allocator.unmet);
  }

  hasCalled(functionName: string): boolean {
    return this.shadow.entered[this.vm.entryOf(functionName) ?? -1] === 1;
  }

  run(steps: number): VmStop {
    const { vm, shadow } = this;
    const end = vm.cycles + steps;
    for (;;) {
      if (!this.options.slowly) runOrdinaryCommands(vm, shadow, Math.min(end - vm.cycles, STINT));
      const { pc } = vm;
      const trips = vm.trips[pc];
      if (trips & Trip.Breakpoint) return 'breakpoint';
      if (vm.code.ops[pc] === Op.End) return 'end';
      if (vm.cycles === end) return 'limit';
      if (trips !== 0 && vm.isWatchedWrite(pc)) return 'write';
      const stop = this.step();
      if (stop === 'fault' || stop === 'keyboard') return stop;
    }
  }

  /** Runs one command, though it has a breakpoint or is watched. */
  step(): VmStop {
    const { vm } = this;
    const error = this.shadow.follow(vm.pc);
    if (!error || this.options.stopsAt?.(error) === false) return vm.stepOverWrite();
    this.error = error;
    vm.fault = error.message;
    return 'fault';
  }
}
