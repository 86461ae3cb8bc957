import type { JumpTarget } from '@n2t/emulator';
import { HEAP, KBD, STACK } from '@n2t/hack';
import { R13, TEMP_BASE, type VmProgram } from '@n2t/vm';
import { hasStaticFrames } from '@n2t/debugger';
import type { AssemblyText } from './assembly-text';
import { Candidate } from './candidate';
import { type Deed, Reference } from './reference';
import { isStatic, Statics } from './statics';
import { Words } from './words';

/** What is to be compared, and from where to where. */
export interface Trial {
  readonly vm: VmProgram;
  readonly text: AssemblyText;
  readonly set: readonly (readonly [address: number, value: number])[];
  readonly jumpTarget: JumpTarget | undefined;
  readonly cycles: number;
  readonly steps: number;
  /** After its last step, the VM code `rests` in a loop or past its end, `stops` at `Sys.halt`, or would go on. */
  readonly ending: 'rests' | 'stops' | 'goes on';
}

export interface Difference {
  /** In the VM's RAM. */
  readonly address: number;
  readonly expected: number;
  /** A static may have no place in the translation's RAM. */
  readonly actual: number | undefined;
  /** The last instruction of the stretch that wrote it. */
  readonly writer: number | undefined;
}

/** The two machines side by side. Only the words that either has changed are compared again. */
export class Pair {
  readonly reference: Reference;
  readonly candidate: Candidate;
  readonly statics: Statics;
  readonly isWholeProgram: boolean;
  /** The step after which the two last agreed in full. */
  agreedAt = -1;
  /** The first command of the stretch: of what has run since the two were last lined up. */
  first: Deed | undefined;
  private readonly changed = new Words();
  private staticsChanged = false;

  constructor(readonly trial: Trial) {
    const { vm, text, set, jumpTarget, cycles, steps } = trial;
    this.reference = new Reference(vm, steps, this.changed);
    this.candidate = new Candidate(text.rom, jumpTarget, cycles, this.changed);
    this.statics = new Statics(vm, text.rom, this.expected, this.actual);
    this.isWholeProgram = hasStaticFrames(text.rom);
    for (const [address, value] of set)
      this.expected[address] = this.actual[this.statics.homeOf(address) ?? address] = value;
  }

  get expected(): Int16Array {
    return this.reference.vm.ram;
  }

  get actual(): Int16Array {
    return this.candidate.computer.ram;
  }

  stepReference(): void {
    const deed = this.reference.step();
    this.first ??= deed;
    if (deed?.target !== undefined && isStatic(deed.target)) this.statics.noteWrite(deed.target);
  }

  agrees(): boolean {
    for (let pointer = 0; pointer < TEMP_BASE; pointer++) if (this.differsAt(pointer)) return false;
    return this.changed.emptyUnless(this.differsAt) && this.wrongStatics().length === 0;
  }

  /** Call when they agree, to start a new stretch. */
  accept(): void {
    if (this.staticsChanged) this.statics.narrow();
    this.staticsChanged = false;
    this.agreedAt = this.reference.vm.cycles;
    this.candidate.begin();
    this.reference.allowance = 0;
    this.first = undefined;
  }

  differences(): Difference[] {
    const pointers = Array.from({ length: TEMP_BASE }, (_, pointer) => pointer);
    const words = [...new Set([...pointers, ...this.changed.list])].filter(this.differsAt);
    const writers = new Map(this.candidate.writes.map(({ address, pc }) => [address, pc]));
    return [...words, ...this.wrongStatics()]
      .sort((a, b) => a - b)
      .map((address) => {
        const home = isStatic(address) ? this.statics.homeOf(address) : address;
        const [actual, writer] = home === undefined ? [] : [this.actual[home], writers.get(home)];
        return { address, expected: this.expected[address], actual, writer };
      });
  }

  private wrongStatics(): number[] {
    return this.staticsChanged ? this.statics.wrong() : [];
  }

  private readonly differsAt = (address: number): boolean => {
    if (address < HEAP && this.isWholeProgram) return false;
    this.staticsChanged ||= isStatic(address);
    if (this.expected[address] === this.actual[address] || address >= KBD) return false;
    return address < STACK ? address < R13 : address >= HEAP || !this.reference.isFree(address);
  };
}
