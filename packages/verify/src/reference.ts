import { HEAP, KBD, RAM_SIZE, STACK } from '@n2t/hack';
import {
  BASE_OF,
  type Command,
  FRAME_SIZE,
  Pointer,
  R13,
  type Site,
  TEMP_BASE,
  VmInterpreter,
  type VmProgram,
} from '@n2t/vm';
import type { Words } from './words';

/** No translation of a command, or of the zeroing of a local, needs more cycles than this. */
export const CYCLES_PER_COMMAND = 400;
const CYCLES_PER_LOCAL = 40;
/** More of them in a row are a loop. */
const MOST_GOTOS = 8;

/** A command that has run, with what it found. */
export interface Deed extends Site {
  readonly SP: number;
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

/** What a command leaves in the pointers, and in the words that it writes. */
export interface Effect {
  readonly command: Command;
  readonly words: readonly (readonly [address: number, value: number])[];
  /** The cycles that a translation may take for it. */
  readonly allowance: number;
}

/** The VM interpreter, a command at a time, with an account of which words matter. */
export class Reference {
  readonly vm: VmInterpreter;
  last: Deed | undefined;
  /** The cycles that a translation may take for what has run since this was last cleared. */
  allowance = 0;
  /** The function that the run started in has returned. */
  hasReturned = false;
  /** The last command that used a word in which a translation may keep what it likes. */
  trespass: { readonly deed: Deed; readonly address: number } | undefined;
  /** The last step that was taken in the OS, if that is not the program's own. */
  borrowedAt = -1;
  /** The last step that gave a value to a word of temp. */
  tempSetAt = -1;
  private stopped = false;
  private readonly frames: number[] = [];
  private readonly isReturnAddress = new Uint8Array(RAM_SIZE);
  /** Words above SP that belong to a segment, as in project 7. */
  private readonly isInSegment = new Uint8Array(RAM_SIZE);

  /** @param steps how many commands to run at most. */
  constructor(
    private readonly program: VmProgram,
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

  /** Only gotos are left to do, if anything. */
  get isIdle(): boolean {
    return !this.hasReturned && this.preview(1).length === 0;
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
    const foreign = this.foreignWordAhead();
    const deed = this.perform();
    if (!deed) return void (this.stopped = true);
    this.last = deed;
    if (foreign !== undefined) this.trespass = { deed, address: foreign };
    if (this.program.borrowed.files.has(deed.routine.file)) this.borrowedAt = deed.step;
    if (deed.target !== undefined && isTemp(deed.target)) this.tempSetAt = deed.step;
    this.noteChanges(deed);
    return deed;
  }

  /** The effects of the next few commands that have one, up to a `return`. The run stays where it is. */
  preview(count: number): Effect[] {
    const { vm } = this;
    const { pc, cycles } = vm;
    const ram = vm.ram.slice();
    const effects: Effect[] = [];
    for (let left = count + MOST_GOTOS; left > 0 && effects.length < count && !this.hasReturned; left--) {
      const deed = this.perform();
      if (deed && deed.command.kind !== 'goto' && !doesNothing(deed.command))
        effects.push(this.effectOf(deed));
      if (!deed || deed.command.kind === 'return') break;
    }
    vm.ram.set(ram);
    vm.pc = pc;
    vm.cycles = cycles;
    return effects;
  }

  /** Of the command that has just run. */
  effectOf(deed: Deed): Effect {
    const { command } = deed;
    const { ram } = this.vm;
    const addresses = Array.from({ length: TEMP_BASE }, (_, pointer) => pointer);
    const result = resultOf(deed);
    if (result !== undefined) addresses.push(result);
    // The first word that a call pushes is its return address.
    else
      for (let pushed = deed.SP + Number(command.kind === 'call'); pushed < ram[Pointer.SP]; pushed++)
        addresses.push(pushed);
    return {
      command,
      words: addresses.map((address) => [address, ram[address]]),
      allowance: allowanceFor(command),
    };
  }

  private perform(): Deed | undefined {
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
      SP: top,
      LCL: ram[Pointer.LCL],
      ARG: ram[Pointer.ARG],
      returnAddress: ram[ram[Pointer.LCL] - FRAME_SIZE],
      target: vm.nextWrite(),
    };
    vm.run(1);
    return deed?.step === vm.cycles ? deed : undefined;
  }

  /** The word that the next command reaches through a pointer, if that word is the translation's own. */
  private foreignWordAhead(): number | undefined {
    const command = this.next?.command;
    if (!command || !('segment' in command) || !(command.segment in BASE_OF)) return undefined;
    const address = this.vm.ram[Pointer[BASE_OF[command.segment as keyof typeof BASE_OF]]] + command.index;
    if (address < STACK) return address >= R13 ? address : undefined;
    const isForeign = command.kind === 'push' ? this.isFree(address) : this.isReturnAddress[address];
    return address < HEAP && isForeign ? address : undefined;
  }

  private noteChanges({ command, target, SP: oldTop }: Deed): void {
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
    this.allowance += allowanceFor(command);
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

export function isTemp(address: number): boolean {
  return address >= TEMP_BASE && address < R13;
}

export function doesNothing(command: Command): boolean {
  return command.kind === 'function' && command.localCount === 0;
}

/** The word to which a command gives a value, if it is just one. */
export function resultOf({ command, target, SP, ARG }: Deed): number | undefined {
  if (command.kind === 'arithmetic')
    return SP - (command.operator === 'neg' || command.operator === 'not' ? 1 : 2);
  return command.kind === 'push' ? SP : command.kind === 'return' ? ARG : target;
}

export function isJump({ kind }: Command): boolean {
  return kind === 'goto' || kind === 'if-goto' || kind === 'call' || kind === 'return';
}

function allowanceFor(command: Command): number {
  return CYCLES_PER_COMMAND + (command.kind === 'function' ? command.localCount * CYCLES_PER_LOCAL : 0);
}
