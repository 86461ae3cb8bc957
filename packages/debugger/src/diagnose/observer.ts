import { MemoryChecker, type MemoryError } from '@n2t/memcheck';
import type { History, TappedMachine, Target } from '@n2t/runner';
import { type Diagnostic, placeOf, type Span } from '@n2t/source';
import { isWholeProgram, type Program } from '@n2t/toolchain';
import { VmInterpreter } from '@n2t/vm';
import { describeBacktrace, placeOfFrames, withoutErrorCall } from '../stack/backtrace';
import type { Frame } from '../stack/frame';
import { Unwinder } from '../stack/unwinder';
import { framesOfVm } from '../stack/vm-frames';
import { causeOf } from './fault-cause';
import { findStuckLoop } from './idle-loops';
import { findMisuse, mayComeOfNoInit } from './os-misuse';
import type { Evidence } from './post-mortem';
import { StrayWrites } from './stray-writes';

/** `check` stops at the first memory error, and `heap` only keeps count of the blocks. Both need the VM engine. */
export type MemoryMode = 'check' | 'heap';

export interface Subject {
  readonly program: Program;
  readonly target: Target;
  readonly runner: TappedMachine;
  readonly history: History;
  readonly memory: MemoryMode | undefined;
  /** Runs the program again under the checker, if that can be done. */
  postMortem(): Evidence | undefined;
}

/** What to tell of a place in a run. */
export interface Explanation {
  readonly diagnostic: Diagnostic & { readonly at?: Span };
  /** The innermost first. */
  readonly backtrace: readonly Frame[];
}

/** Watches a real run, warns of what it does to memory, and explains how it ends. */
export class Observer {
  readonly checker: MemoryChecker | undefined;
  /** All so far, in order. */
  readonly warnings: Diagnostic[] = [];
  private readonly strayWrites: StrayWrites;
  private unwinder: Unwinder | undefined;
  /** The first write that overwrote a word in use. */
  private damage: { readonly at: Span; readonly wrecksFrames: boolean } | undefined;

  constructor(private readonly subject: Subject) {
    const { program, runner, memory } = subject;
    const machine = runner.state;
    if (memory && machine instanceof VmInterpreter)
      runner.performer = this.checker = new MemoryChecker(machine, { stopsAt: () => memory === 'check' });
    this.strayWrites = new StrayWrites(program, machine, memory !== 'check');
    runner.onWatchedWrite = () => this.warnOfWrite();
    // Only static frames have calls that must be noted as they are made.
    if (program.kind === 'vm' || !isWholeProgram(program.level)) return;
    const { unrecorded } = (this.unwinder = new Unwinder(program, machine, subject.history));
    for (const jump of unrecorded.jumps) runner.tap(jump, () => unrecorded.note(jump, machine.cycles));
  }

  stopWarning(): void {
    this.strayWrites.stop();
  }

  /** Where the program is now. */
  explainPlace(severity: Diagnostic['severity'], message: string, frames = this.frames()): Explanation {
    const { damage } = this;
    if (damage?.wrecksFrames) {
      const notes = [
        `there is no backtrace, since the write at ${placeOf(damage.at)} overwrote the call stack`,
      ];
      return { diagnostic: { severity, message, notes }, backtrace: [] };
    }
    const at = placeOfFrames(frames) ?? this.placeWithoutFrames();
    return { diagnostic: { severity, message, at, notes: describeBacktrace(frames) }, backtrace: frames };
  }

  /** In a loop of this period. There is nothing to say of a plain end loop. */
  explainSpin(period: number): Explanation | undefined {
    const { program, runner } = this.subject;
    const frames = findStuckLoop(program, runner, period, () => this.frames());
    if (!frames) return undefined;
    const message =
      'the program is stuck in this loop: each trip leaves everything as it was, so it never ends';
    // After damage, which has had its warning, this is only what came of it.
    const { diagnostic, backtrace } = this.explainPlace(this.damage ? 'note' : 'warning', message, frames);
    const help = this.blameEarlier(undefined) ?? 'something in the loop must change what its condition tests';
    return { diagnostic: { ...diagnostic, help }, backtrace };
  }

  /** At a fault of the machine's, or else at one of the target's ends. An earlier error that it finds becomes a warning. */
  explainFault(machineFault?: string): Explanation {
    const { target, program } = this.subject;
    const frames = this.damage?.wrecksFrames ? [] : withoutErrorCall(this.frames());
    const evidence = this.evidence(frames);
    const fault = {
      message: machineFault ?? target.faultHere(frames.at(0)?.function) ?? '',
      code: machineFault === undefined && this.isAtOsError() ? target.argument() : undefined,
      error: this.checker?.error,
      frames,
    };
    const cause = causeOf(fault, program.vm, evidence);
    const { diagnostic, backtrace } = this.explainPlace('error', cause.message, frames);
    const notes = [...(diagnostic.notes ?? []), ...(cause.notes ?? [])];
    const help = (cause.isSettled ? undefined : this.blameEarlier(evidence)) ?? cause.help;
    return { diagnostic: { ...diagnostic, notes, help }, backtrace };
  }

  private warnOfWrite(): void {
    const frames = this.frames();
    const write = this.strayWrites.examine(frames);
    const at = placeOfFrames(frames) ?? this.placeWithoutFrames();
    if (!write || !at) return;
    if (write.error.damages) this.damage ??= { at, wrecksFrames: write.wrecksFrames };
    this.warn(write.error, at, frames, () => this.evidence(frames));
  }

  /** Gives the advice that names the error which led here, and warns of that error. */
  private blameEarlier(evidence: Evidence | undefined): string | undefined {
    const suspect = evidence?.suspect;
    const at = suspect && placeOfFrames(suspect.frames);
    // Damage that was seen in the run itself counts for more than a wrong value in the run made again.
    if (this.damage && !suspect?.error.damages)
      return `the likely cause is the memory error at ${placeOf(this.damage.at)}`;
    if (!suspect || !at) return undefined;
    this.warn(suspect.error, at, suspect.frames, () => evidence);
    return suspect.isLikely
      ? `the likely cause is the memory error at ${placeOf(at)}`
      : `the earlier memory error at ${placeOf(at)} may be the cause`;
  }

  /** A line gets one warning at most. */
  private warn(
    error: MemoryError,
    at: Span,
    frames: readonly Frame[],
    evidence: () => Evidence | undefined,
  ): void {
    if (this.warnings.some((other) => typeof other.at === 'object' && placeOf(other.at) === placeOf(at)))
      return;
    const { vm } = this.subject.program;
    const misuse = vm && findMisuse(vm, frames, mayComeOfNoInit(error) ? evidence : undefined);
    this.warnings.push({
      severity: 'warning',
      at,
      message: misuse ? `${misuse.message}: ${error.message}` : error.message,
      notes: [...describeBacktrace(frames), ...(error.notes ?? [])],
      help: misuse?.help ?? error.help,
    });
  }

  /** A run that has had the checker from its start need not be made again. */
  private evidence(frames: readonly Frame[]): Evidence | undefined {
    const { checker, subject } = this;
    if (!checker) return subject.postMortem();
    return { end: { frames, heap: checker.heapUse() }, hasCalled: (name) => checker.hasCalled(name) };
  }

  /** Where no frame tells who called `Sys.error`, the instruction before does. */
  private placeWithoutFrames(): Span | undefined {
    const { target, history } = this.subject;
    const here = (): Span | undefined => target.originOf(target.machine.pc);
    return (this.isAtOsError() ? history.visitLast(() => true, here) : undefined) ?? here();
  }

  private isAtOsError(): boolean {
    const { target } = this.subject;
    return target.machine.pc === target.entryOf('Sys.error');
  }

  private frames(): Frame[] {
    const { program, runner, history } = this.subject;
    const machine = runner.state;
    if (program.kind === 'hack')
      return (this.unwinder ??= new Unwinder(program, machine, history)).framesAtFault();
    return machine instanceof VmInterpreter ? framesOfVm(machine) : [];
  }
}
