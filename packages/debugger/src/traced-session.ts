import {
  type Ending,
  type HackProgram,
  isWholeProgram,
  type Program,
  Session,
  type SessionOptions,
  type Span,
  type Summary,
  VmInterpreter,
} from '@n2t/toolchain';
import { placeToBlame, plainFrame, type PlainFrame, withoutErrorCall } from './stack/backtrace';
import type { Frame } from './stack/frame';
import { Unwinder } from './stack/unwinder';
import { framesOfVm } from './stack/vm-frames';

/** A session whose faults have backtraces. It runs as fast as any, since frames are read only after a fault. */
export class TracedSession extends Session {
  /** After a fault, the innermost first. */
  backtrace: readonly Frame[] = [];
  private unwinder: Unwinder | undefined;

  constructor(program: Program, options?: SessionOptions) {
    super(program, options);
    // Only static frames have calls that must be noted as they are made. Other programs are mapped if they fault.
    if (program.kind === 'vm' || !isWholeProgram(program.level)) return;
    const { unrecorded } = this.unwinderFor(program);
    for (const jump of unrecorded.jumps)
      this.runner.tap(jump, () => unrecorded.note(jump, this.machine.cycles));
  }

  override summarise(ending: Ending): Summary & { readonly backtrace?: readonly PlainFrame[] } {
    const summary = super.summarise(ending);
    return ending.status === 'fault' ? { ...summary, backtrace: this.backtrace.map(plainFrame) } : summary;
  }

  protected override fault(message: string): Ending {
    const { machine } = this;
    const frames = this.frames();
    this.backtrace = withoutErrorCall(frames);
    // Where no frame tells who called it, the instruction before does.
    const caller = (): Span | undefined =>
      this.history.visitLast(
        () => true,
        () => this.target.originOf(machine.pc),
      );
    const at =
      placeToBlame(this.backtrace) ?? this.backtrace.at(0)?.at ?? (frames.length > 0 ? caller() : undefined);
    return at ? { status: 'fault', message, at } : super.fault(message);
  }

  private frames(): Frame[] {
    const { program, machine } = this;
    if (program.kind === 'hack') return this.unwinderFor(program).framesAtFault();
    return machine instanceof VmInterpreter ? framesOfVm(machine) : [];
  }

  private unwinderFor(program: HackProgram): Unwinder {
    return (this.unwinder ??= new Unwinder(program, this.machine, this.history));
  }
}
