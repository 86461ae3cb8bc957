import {
  type Computer,
  type Diagnostic,
  type HackProgram,
  type Program,
  type Target,
  type VmInterpreter,
} from '@n2t/toolchain';
import {
  History,
  LONGEST_IDLE_TRIP,
  RepetitionFinder,
  TappedMachine,
  targetOnComputer,
  targetOnVm,
} from '@n2t/toolchain/run';
import { Observer } from './diagnose/observer';
import { NO_KEYS, type Evidence, restartOnVm, runPostMortem } from './diagnose/post-mortem';

/** How a program stands between two steps. */
export type Standing =
  | { readonly kind: 'ended' }
  | { readonly kind: 'error' | 'stuck' | 'waiting' | 'running'; readonly diagnostic: Diagnostic };

/** A machine that someone else sets up and steps, as a script does. It goes on past `Sys.error` and `Sys.halt`. */
export class WatchedRun {
  /** The first call of `Sys.error`. */
  osError: Diagnostic | undefined;
  private readonly runner: TappedMachine;
  private readonly history: History;
  private readonly observer: Observer;
  private hasEnded = false;
  /** The state before the first step, unless it has been changed from outside since. */
  private start: { readonly ram: Int16Array; readonly pc: number } | undefined;

  static onComputer(program: HackProgram, computer: Computer): WatchedRun {
    return new WatchedRun(program, targetOnComputer(program, computer), false);
  }

  static onVm(vm: VmInterpreter, check: boolean): WatchedRun {
    return new WatchedRun({ kind: 'vm', vm: vm.program }, targetOnVm(vm), check);
  }

  private constructor(
    private readonly program: Program,
    private readonly target: Target,
    check: boolean,
  ) {
    const runner = (this.runner = new TappedMachine(target.machine));
    const history = (this.history = new History(runner));
    const postMortem = (): Evidence | undefined => this.postMortem();
    this.observer = new Observer({
      program,
      target,
      runner,
      history,
      memory: check ? 'check' : undefined,
      postMortem,
    });
    for (const pc of target.ends) target.machine.setBreakpoint(pc);
    const [halt, error] = ['Sys.halt', 'Sys.error'].map((name) => target.entryOf(name));
    if (halt !== undefined) runner.tap(halt, () => (this.hasEnded = true));
    if (error !== undefined) runner.tap(error, () => this.noteOsError());
  }

  get warnings(): readonly Diagnostic[] {
    return this.observer.warnings;
  }

  /** Call when RAM or a register is set from outside. */
  noteChange(): void {
    this.start = undefined;
    this.hasEnded = false;
  }

  /** Gives the fault that stopped it short, if one did. */
  run(cycles: number): 'done' | 'end' | Diagnostic {
    const { machine } = this.target;
    const end = machine.cycles + cycles;
    if (machine.cycles === 0) this.start = { ram: machine.ram.slice(), pc: machine.pc };
    // Only the frames of our own translations are read from the past, and a snapshot for each step is not free.
    if (this.program.kind === 'hack' && this.program.vm) this.history.startSlice();
    const stop = this.runner.perform(cycles);
    if (stop === 'end') return 'end';
    if (machine.cycles === end) return 'done';
    return this.observer.explainFault(stop === 'fault' ? machine.fault : undefined).diagnostic;
  }

  standing(): Standing {
    const { observer, program, runner } = this;
    const { machine } = this.target;
    if (machine.pc === this.target.entryOf('Sys.error')) this.noteOsError();
    if (this.osError) return { kind: 'error', diagnostic: this.osError };
    const isPastEnd =
      program.kind === 'hack' ? machine.pc >= program.rom.words.length : runner.run(0) === 'end';
    if (this.hasEnded || isPastEnd || machine.pc === this.target.entryOf('Sys.halt'))
      return { kind: 'ended' };

    const finder = new RepetitionFinder(runner);
    const { period, readsKeyboard } = finder.lookAhead(LONGEST_IDLE_TRIP);
    const here = (message: string): Diagnostic => observer.explainPlace('note', message).diagnostic;
    if (period === undefined || !finder.repeatsAfter(period))
      return {
        kind: 'running',
        diagnostic: here('the program was still running here when its steps ran out'),
      };
    if (readsKeyboard)
      return { kind: 'waiting', diagnostic: here('the program is waiting here for the keyboard to change') };
    const stuck = observer.explainSpin(period);
    return stuck ? { kind: 'stuck', diagnostic: stuck.diagnostic } : { kind: 'ended' };
  }

  private noteOsError(): void {
    this.osError ??= this.observer.explainFault().diagnostic;
    // What a program does while it reports an error is no further mistake.
    this.observer.stopWarning();
  }

  private postMortem(): Evidence | undefined {
    const { program, start } = this;
    const vm = start && restartOnVm(program, start.ram.entries());
    if (!vm) return undefined;
    if (program.kind === 'vm') {
      vm.ram.set(start.ram);
      vm.pc = start.pc;
    }
    return runPostMortem(vm, NO_KEYS);
  }
}
