import { FIRST_VARIABLE, KBD, STACK } from '@n2t/hack';
import { describeLowAccess, isMemoryClass, type MemoryError } from '@n2t/memcheck';
import type { Machine } from '@n2t/runner';
import { isWholeProgram, type Program } from '@n2t/toolchain';
import { Pointer, R13, TEMP_BASE, VmInterpreter } from '@n2t/vm';
import { codeMapOf } from '../code-map';
import type { Frame } from '../stack/frame';
import { calledOsFunction } from './os-misuse';
import { siteOf } from './sites';

/** At -Os one instruction may write for `Memory` and for others, so it is given up only after this many tries. */
const MOST_EXEMPT_HITS = 8;

export interface StrayWrite {
  readonly error: MemoryError;
  /** It overwrites what says who called whom, so that no later backtrace can be trusted. */
  readonly wrecksFrames: boolean;
}

const KEYBOARD_WRITE: StrayWrite = {
  error: {
    kind: 'outside',
    message: `this writes RAM[${KBD}], which is the keyboard: the word is then read as a key that is held down`,
    help: `the screen ends at RAM[${KBD - 1}]`,
    damages: false,
  },
  wrecksFrames: false,
};

/** Has a machine stop before a field or an element is written below the heap, or the keyboard's word is written. */
export class StrayWrites {
  private readonly belowHeap: Set<number>;
  private keyboard = true;
  private readonly exemptHits = new Map<number, number>();

  constructor(
    private readonly program: Program,
    private readonly machine: Machine,
    watchesLowWrites: boolean,
  ) {
    this.belowHeap = new Set(watchesLowWrites ? this.pointerWrites() : []);
    this.watch();
  }

  stop(): void {
    this.belowHeap.clear();
    this.keyboard = false;
    this.watch();
  }

  /** Where the machine has stopped for a write. Each instruction is reported once, and the keyboard once in all. */
  examine(frames: readonly Frame[]): StrayWrite | undefined {
    const { pc } = this.machine;
    const address = this.machine.nextWrite() ?? 0;
    if (address === KBD) {
      this.keyboard = false;
      this.watch();
      // The assembler has warned of a write straight after @KBD.
      const { program } = this;
      const isAssembly = program.kind === 'hack' && program.rom.origins[pc]?.file.extension === '.asm';
      return isAssembly && program.rom.words[pc - 1] === KBD ? undefined : KEYBOARD_WRITE;
    }

    const site = siteOf(this.program.vm, frames.at(0));
    if (!site || isMemoryClass(site.routine.name) || site.command.kind !== 'pop') {
      this.exemptHits.set(pc, (this.exemptHits.get(pc) ?? 0) + 1);
      if (this.exemptHits.get(pc) === MOST_EXEMPT_HITS) this.giveUp([pc]);
      return undefined;
    }
    // Once a word in use is overwritten, any later write may be no more than what comes of that.
    const damages = this.isInUse(address);
    this.giveUp(damages ? [...this.belowHeap] : [pc]);
    const error = describeLowAccess({
      action: 'writes',
      address,
      site,
      osFunction: calledOsFunction(frames),
    });
    return { error: { ...error, damages }, wrecksFrames: this.isOfFrames(address) };
  }

  private pointerWrites(): Iterable<number> {
    const { program, machine } = this;
    if (machine instanceof VmInterpreter) return machine.pointerWrites();
    return program.kind === 'hack' && program.vm ? codeMapOf(program).pointerWrites : [];
  }

  private isOfFrames(address: number): boolean {
    const { program } = this;
    const top = this.machine.ram[Pointer.SP];
    if (program.kind === 'hack' && isWholeProgram(program.level)) return address >= R13 && address < top;
    return address <= Pointer.ARG || (address >= STACK && address < top);
  }

  private isInUse(address: number): boolean {
    const statics = [...(this.program.vm?.statics.values() ?? [])].flatMap((file) => [...file.values()]);
    return (
      address < TEMP_BASE ||
      this.isOfFrames(address) ||
      (address >= FIRST_VARIABLE && statics.includes(address))
    );
  }

  private giveUp(instructions: readonly number[]): void {
    for (const pc of instructions) this.belowHeap.delete(pc);
    this.watch();
  }

  private watch(): void {
    this.machine.watchWrites({ belowHeap: this.belowHeap, addresses: this.keyboard ? [KBD] : [] });
  }
}
