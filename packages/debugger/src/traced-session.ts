import type { HeapUse } from '@n2t/memcheck';
import { type Ending, Session, type SessionOptions, type Summary, targetFor } from '@n2t/runner';
import { counted, type Diagnostic } from '@n2t/source';
import type { Program } from '@n2t/toolchain';
import { type Explanation, type MemoryMode, Observer } from './diagnose/observer';
import { NO_KEYS, type Evidence, recordKeys, restartOnVm, runPostMortem } from './diagnose/post-mortem';
import { plainFrame, type PlainFrame } from './stack/backtrace';

/** How much of a run is gone over again to learn which read each key came before: under a second on either machine. */
const MOST_REPLAYED = { hack: 2e9, vm: 20e6 };

export interface TracedOptions extends SessionOptions {
  readonly memory?: MemoryMode;
}

export interface TracedSummary extends Summary {
  readonly stuck?: true;
  readonly backtrace?: readonly PlainFrame[];
}

/** A session that warns of stray writes, and explains a fault or a loop that it is stuck in. It runs as fast as any. */
export class TracedSession extends Session {
  private readonly observer: Observer;
  private explanation: Explanation | undefined;

  constructor(
    program: Program,
    private readonly options: TracedOptions = {},
  ) {
    super(program, options);
    const { target, runner, history } = this;
    const postMortem = (): Evidence | undefined => this.postMortem();
    this.observer = new Observer({ program, target, runner, history, memory: options.memory, postMortem });
  }

  get unit(): string {
    return this.program.kind === 'vm' ? 'VM step' : 'cycle';
  }

  /** All so far, in order. */
  get warnings(): readonly Diagnostic[] {
    return this.observer.warnings;
  }

  heapUse(): HeapUse | undefined {
    return this.observer.checker?.heapUse();
  }

  /** What is wrong with the way that the run ended, if anything is. */
  get problem(): Explanation['diagnostic'] | undefined {
    return this.explanation?.diagnostic;
  }

  whereInterrupted(): Diagnostic {
    return this.observer.explainPlace('note', `interrupted after ${counted(this.machine.cycles, this.unit)}`)
      .diagnostic;
  }

  override advance(): Ending | undefined {
    const ending = super.advance();
    if (ending?.status === 'halted' && ending.period)
      this.explanation = this.observer.explainSpin(ending.period);
    return ending;
  }

  override summarise(ending: Ending): TracedSummary {
    const summary = super.summarise(ending);
    const backtrace = this.explanation?.backtrace.map(plainFrame);
    return backtrace
      ? { ...summary, ...(ending.status === 'halted' && { stuck: true }), backtrace }
      : summary;
  }

  protected override fault(machineFault?: string): Ending {
    this.explanation = this.observer.explainFault(machineFault);
    const { message, at } = this.explanation.diagnostic;
    return { status: 'fault', message, at };
  }

  private postMortem(): Evidence | undefined {
    const { program, options, typist, machine } = this;
    const vm = restartOnVm(program, options.set ?? []);
    if (!vm) return undefined;
    const end = Math.min(machine.cycles, MOST_REPLAYED[program.kind]);
    const hasKeys = typist.changes.length > 0;
    return runPostMortem(
      vm,
      hasKeys ? recordKeys(targetFor(program, options).machine, typist.changes, end) : NO_KEYS,
    );
  }
}
