import { FRAME_SIZE, KBD, Pointer, RAM_SIZE, type Site, VmInterpreter, type VmProgram } from '@n2t/toolchain';
import type { Words } from './words';

/** No translation of a command, or of the zeroing of a local, needs more cycles than this. */
const CYCLES_PER_COMMAND = 400;
const CYCLES_PER_LOCAL = 40;

/** A command that has run, with what it found. */
export interface Deed extends Site {
  /** It is the last of this many. */
  readonly step: number;
  /** The top two words of the stack: y is the top. */
  readonly x: number;
  readonly y: number;
  readonly LCL: number;
  readonly ARG: number;
  /** As the VM's frame had it, which means something only if a script put it there. */
  readonly returnAddress: number;
  /** The address that it popped to. */
  readonly target: number | undefined;
}

/** The VM interpreter, a command at a time, with an account of which words matter. */
export class Reference {
  readonly vm: VmInterpreter;
  last: Deed | undefined;
  /** The cycles that a translation may take for what has run since this was last cleared. */
  allowance = 0;
  /** The function that the run started in has returned. */
  hasReturned = false;
  private stopped = false;
  private readonly frames: number[] = [];
  private readonly isReturnAddress = new Uint8Array(RAM_SIZE);
  /** Words above SP that belong to a segment, as in project 7. */
  private readonly isInSegment = new Uint8Array(RAM_SIZE);

  /** @param steps how many commands to run at most. */
  constructor(
    program: VmProgram,
    private readonly steps: number,
    private readonly changed: Words,
  ) {
    this.vm = new VmInterpreter(program);
  }

  get next(): Site | undefined {
    return this.stopped || this.hasReturned ? undefined : this.vm.siteAt(this.vm.pc);
  }

  get ended(): boolean {
    return this.stopped || this.hasReturned || this.vm.cycles >= this.steps;
  }

  /** Whether a translation is free to keep what it likes in this word of the stack. */
  isFree(address: number): boolean {
    const { ram } = this.vm;
    const top = ram[Pointer.SP];
    if (address < top) return this.isReturnAddress[address] === 1;
    const startsBetween = (pointer: number): boolean => ram[pointer] > top && ram[pointer] <= address;
    return !this.isInSegment[address] && !startsBetween(Pointer.LCL) && !startsBetween(Pointer.ARG);
  }

  /** Gives nothing at the end, or at a fault. */
  step(): Deed | undefined {
    const { vm } = this;
    const { ram } = vm;
    const site = vm.siteAt(vm.pc);
    const top = ram[Pointer.SP];
    const deed = site && {
      routine: site.routine,
      command: site.command,
      step: vm.cycles + 1,
      x: ram[top - 2],
      y: ram[top - 1],
      LCL: ram[Pointer.LCL],
      ARG: ram[Pointer.ARG],
      returnAddress: ram[ram[Pointer.LCL] - FRAME_SIZE],
      target: vm.nextWrite(),
    };
    vm.run(1);
    if (deed?.step !== vm.cycles) return void (this.stopped = true);
    this.last = deed;
    this.noteChanges(deed, top);
    return deed;
  }

  private noteChanges({ command, target }: Deed, oldTop: number): void {
    const { ram } = this.vm;
    const top = Math.min(ram[Pointer.SP], KBD);
    for (let address = Math.max(0, Math.min(oldTop, top) - 1); address < top; address++) {
      this.changed.add(address);
      this.isInSegment[address] = 0;
    }
    if (target !== undefined) {
      this.changed.add(target);
      if (target >= top) this.isInSegment[target] = 1;
    }
    this.allowance +=
      CYCLES_PER_COMMAND + (command.kind === 'function' ? command.localCount * CYCLES_PER_LOCAL : 0);
    if (command.kind === 'call') {
      this.frames.push(top - FRAME_SIZE);
      this.isReturnAddress[top - FRAME_SIZE] = 1;
    } else if (command.kind === 'return') {
      const frame = this.frames.pop();
      if (frame === undefined) this.hasReturned = true;
      else this.isReturnAddress[frame] = 0;
    }
  }
}
