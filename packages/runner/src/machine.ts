import type { Stop, WriteWatch } from '@n2t/emulator';

/** What the Hack computer and the VM interpreter have in common. RAM and the registers are the whole state. */
export interface Machine {
  readonly ram: Int16Array;
  /** PC comes first. */
  readonly registers: Int32Array;
  readonly pc: number;
  readonly fault: string;
  readonly keyboardReads: number;
  cycles: number;
  watchKeyboard: boolean;
  run(cycles: number): Stop;
  runToJump(cycles: number): Stop;
  stepOverBreakpoint(): Stop;
  stepOverWrite(): Stop;
  nextWrite(): number | undefined;
  setBreakpoint(pc: number): void;
  watchWrites(watch: WriteWatch): void;
}

/** A copy of a machine's state. It is reused, so that a long run allocates nothing. */
export class Snapshot {
  readonly ram: Int16Array;
  readonly registers: Int32Array;
  cycles = 0;

  constructor(private readonly machine: Machine) {
    this.ram = new Int16Array(machine.ram.length);
    this.registers = new Int32Array(machine.registers.length);
  }

  save(): void {
    this.ram.set(this.machine.ram);
    this.registers.set(this.machine.registers);
    this.cycles = this.machine.cycles;
  }

  restore(): void {
    this.machine.ram.set(this.ram);
    this.machine.registers.set(this.registers);
    this.machine.cycles = this.cycles;
  }
}
