import { WatchedRun } from '@n2t/debugger';
import { KBD, RAM_SIZE, STACK } from '@n2t/hack';
import { fail, type Span } from '@n2t/source';
import { BASE_OF, ENTRY_FUNCTION, FastVm, Pointer, TEMP_BASE, type VmInterpreter } from '@n2t/vm';
import { OfficialVm } from './official-vm';
import {
  cell,
  failAtFault,
  parseIndexed,
  type ProgramLoader,
  type Simulator,
  type SimulatorOptions,
  type Variable,
} from './simulator';

const POINTERS: ReadonlyMap<string, number> = new Map([
  ['sp', Pointer.SP],
  ...Object.entries(BASE_OF).map(([segment, base]): [string, number] => [segment, Pointer[base]]),
]);
/** The web IDE also takes the book's names, in either case. */
const WEB_IDE_POINTERS: ReadonlyMap<string, number> = new Map([
  ...POINTERS,
  ['lcl', Pointer.LCL],
  ['arg', Pointer.ARG],
]);
const TEMP_SIZE = 8;

export class VmSimulator implements Simulator {
  readonly stepCommand = 'vmstep';
  readonly variableNames = [
    ...POINTERS.keys(),
    'currentFunction',
    'line',
    'RAM[0]',
    'temp[0]',
    ...Object.keys(BASE_OF).map((name) => `${name}[0]`),
  ];
  ram: Int16Array = new Int16Array(RAM_SIZE);
  run: WatchedRun | undefined;
  private vm: VmInterpreter | undefined;
  private official: OfficialVm | undefined;
  private lastRun = 0;

  constructor(
    private readonly loader: ProgramLoader,
    private readonly options: SimulatorOptions = {},
  ) {}

  variable(text: string): Variable | undefined {
    const ram = (): Int16Array => this.ram;
    const pointer = this.options.official ? POINTERS.get(text) : WEB_IDE_POINTERS.get(text.toLowerCase());
    if (pointer !== undefined) return cell(ram, pointer);
    if (text === 'currentFunction') return { get: () => this.currentFunction() };
    if (text === 'line')
      return {
        get: () => `${this.currentFunction()}.${this.indexInFunction()}`,
        set: (index) => this.goTo(index),
      };

    const { name = '', index = 0 } = parseIndexed(text) ?? {};
    if (name === 'RAM') return index <= KBD ? cell(ram, index) : undefined;
    if (name === 'temp') return index < TEMP_SIZE ? cell(ram, TEMP_BASE + index) : undefined;
    const base = name === 'sp' ? undefined : POINTERS.get(name);
    if (base === undefined) return undefined;
    const isLegal = (): boolean => (this.ram[base] + index) >>> 0 <= KBD;
    const word = (): Variable => cell(ram, this.ram[base] + index);
    return {
      get: () => (isLegal() ? word().get() : '?'),
      set: (value) =>
        isLegal()
          ? word().set?.(value)
          : `${text} is RAM[${this.ram[base] + index}], and addresses go from 0 to ${KBD}`,
    };
  }

  /** As in the official emulator, `Sys.init` starts without a frame, and the rest of RAM stays. */
  load(name: string | undefined, command: Span): void {
    const vm = (this.vm = new FastVm(this.loader.loadVm(name, command)));
    vm.ram.set(this.ram);
    vm.ram[Pointer.SP] = STACK;
    this.ram = vm.ram;
    this.run = WatchedRun.onVm(vm, this.options.check === true);
    this.official = this.options.official ? new OfficialVm(vm, this.run) : undefined;
    this.lastRun = vm.pc = (vm.program.bootstrap ? vm.entryOf(ENTRY_FUNCTION) : undefined) ?? vm.pc;
  }

  /** Steps past the end do nothing, as in the web IDE, unless the run is official. */
  step(count: number, command: Span): void {
    const { vm, run } = this;
    if (!vm || !run) fail(command, 'no program is loaded', { help: 'start the script with load' });
    const runner = this.official ?? run;
    let stop = runner.run(count - 1);
    if (stop === 'limit') {
      this.lastRun = vm.pc;
      stop = runner.run(1);
    }
    if (stop === 'fault') failAtFault(run, command);
  }

  private currentFunction(): string {
    const [last, next] = [this.lastRun, this.vm?.pc ?? 0].map((index) => this.vm?.siteAt(index));
    // As in the official emulator, it changes with `function` and with `return`.
    return (last?.command.kind === 'return' ? next : last)?.routine.name ?? '';
  }

  /** Of the command that ran last. Labels are not counted, and have the index -1. */
  private indexInFunction(): number {
    const site = this.vm?.siteAt(this.lastRun);
    return site?.routine.commands.filter(({ kind }) => kind !== 'label').indexOf(site.command) ?? -1;
  }

  private goTo(index: number): string | undefined {
    if (!this.vm || index < 0 || index >= this.vm.commandCount) return `the program has no command ${index}`;
    this.vm.pc = index;
    return undefined;
  }
}
