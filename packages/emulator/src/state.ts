import { KBD, RAM_SIZE, ROM_SIZE } from '@n2t/hack';
import type { Journal } from './journal';
import { Layout } from './layout';
import { Zones } from './zones';

/** Where an instruction that writes A and jumps goes: `old` as on the hardware, `new` as in the Java emulator. */
export type JumpTarget = 'old' | 'new';

/**
 * Why a run stopped. At a `breakpoint`, a watched `write` or a `fault` the instruction at PC has not run; `end` means
 * that PC is past the last instruction.
 */
export type Stop = 'limit' | 'end' | 'breakpoint' | 'write' | 'keyboard' | 'jump' | 'fault';

/** The writes that stop a run. */
export interface WriteWatch {
  /** The instructions that are not meant to write below the heap. */
  readonly belowHeap: Iterable<number>;
  /** Any write to these words. */
  readonly addresses: Iterable<number>;
}

export enum Register {
  PC,
  A,
  D,
}

/** Everything that running changes, and what both engines need to know of the program. */
export class State {
  readonly ram: Int16Array;
  readonly registers: Int32Array;
  readonly slots: Uint16Array;
  readonly zones: Zones;
  readonly breakpoints = new Set<number>();
  /** For each instruction, the lowest address that it writes without stopping. */
  readonly floors = new Int16Array(ROM_SIZE);
  /** For each RAM address, 1 if a write to it stops a run just now. */
  readonly watched: Uint8Array;
  /** The addresses that compiled code looks up there. */
  watchable: ReadonlySet<number> = new Set();
  journal: Journal | undefined;
  cycles = 0;
  keyboardReads = 0;
  fault = '';
  private readonly cells: Int32Array;

  constructor(
    readonly rom: Uint16Array,
    readonly jumpTarget: JumpTarget,
    /** An instruction after `@SP` faults if it moves SP from at most this to beyond it. */
    readonly stackEnd: number,
    buffer: ArrayBuffer,
  ) {
    this.ram = new Int16Array(buffer, 0, RAM_SIZE);
    this.registers = new Int32Array(buffer, Layout.registers, 3);
    this.slots = new Uint16Array(buffer, Layout.slots, ROM_SIZE + 1);
    this.watched = new Uint8Array(buffer, Layout.watched, RAM_SIZE);
    this.zones = new Zones(rom);
    this.cells = new Int32Array(buffer);
    this.watchKeyboard = false;
  }

  get watchKeyboard(): boolean {
    return this.cells[Layout.highestAddress / 4] < KBD;
  }

  set watchKeyboard(watch: boolean) {
    this.cells[Layout.highestAddress / 4] = watch ? KBD - 1 : KBD;
  }

  /** Counts what WebAssembly has just run of that budget, and reports its jumps. */
  settle(budget: number): void {
    this.journal?.report(this.cycles + budget);
    this.cycles += budget - this.cells[Layout.budget / 4];
  }
}
