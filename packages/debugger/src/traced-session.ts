import {
  type Ending,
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
  private readonly unwinder: Unwinder | undefined;

  constructor(program: Program, options?: SessionOptions) {
    super(program, options);
    if (program.kind === 'vm') return;
    const { machine } = this;
    const { unrecorded } = (this.unwinder = new Unwinder(program, machine, this.history));
    for (const jump of unrecorded.jumps) this.runner.tap(jump, () => unrecorded.note(jump, machine.cycles));
  }

  override summarise(ending: Ending): Summary & { readonly backtrace?: readonly PlainFrame[] } {
    const summary = super.summarise(ending);
    return ending.status === 'fault' ? { ...summary, backtrace: this.backtrace.map(plainFrame) } : summary;
  }

  protected override fault(message: string): Ending {
    const { machine, unwinder } = this;
    const frames = machine instanceof VmInterpreter ? framesOfVm(machine) : (unwinder?.framesAtFault() ?? []);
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
}
