import { fail, type SourceFile, type Span } from '@n2t/toolchain';
import { formatCell, formatHeading } from './columns';
import type { Action, Column } from './plan';
import type { ProgramLoader, Simulator } from './simulator';
import type { Transcript } from './transcript';

/** A script's surroundings. Each method throws an `InputError` if it cannot do what is asked. */
export interface ScriptHost extends ProgramLoader {
  read(name: string, command: Span): SourceFile;
  /** Makes sure that the script may write a file of this name. */
  checkOutput(name: string, command: Span): void;
  /** Called now and then, so that an endless script can be stopped. */
  checkTime(command: Span): void;
}

/** Some tens of milliseconds on the slowest engine. */
const STEPS_BETWEEN_TIME_CHECKS = 2 ** 21;

/** Carries out a planned script. The first failure is thrown as an `InputError`. */
export class Executor {
  private columns: readonly Column[] | undefined;
  private stopped = false;

  constructor(
    private readonly simulator: Simulator,
    private readonly host: ScriptHost,
    private readonly transcript: Transcript,
  ) {}

  run(actions: readonly Action[]): void {
    this.performAll(actions);
    this.transcript.finish();
  }

  private performAll(actions: readonly Action[]): void {
    for (const action of actions) if (!this.stopped) this.perform(action);
  }

  private perform(action: Action): void {
    const { simulator, host, transcript } = this;
    const { span } = action;
    switch (action.kind) {
      case 'load':
        return simulator.load(action.name, span);
      case 'output-file':
        host.checkOutput(action.name, span);
        return transcript.writeTo(action.name);
      case 'compare-to':
        return transcript.compareTo(host.read(action.name, span));
      case 'output-list':
        this.columns = action.columns;
        return transcript.add(action.columns.map(formatHeading), action.columns, span);
      case 'output':
        if (!this.columns) fail(span, 'there is no output-list to say what to write');
        return transcript.addValues(
          this.columns.map((column) => formatCell(column, column.variable.get())),
          this.columns,
          span,
        );
      case 'set': {
        const complaint = action.variable.set?.(action.value);
        if (complaint) fail(span, complaint);
        return;
      }
      case 'resetRam':
        return void simulator.ram.fill(0);
      case 'step':
        for (let left = action.count; left > 0; left -= STEPS_BETWEEN_TIME_CHECKS) {
          if (action.count > STEPS_BETWEEN_TIME_CHECKS) host.checkTime(span);
          simulator.step(Math.min(left, STEPS_BETWEEN_TIME_CHECKS), span);
        }
        return;
      case 'repeat':
      case 'while':
        for (
          let trip = 0;
          !this.stopped && (action.kind === 'while' ? action.holds() : trip < action.count);
          trip++
        ) {
          host.checkTime(span);
          this.performAll(action.body);
        }
        return;
      case 'stop':
        this.stopped = true;
    }
  }
}
