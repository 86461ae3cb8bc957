// After a fault, the program is run again from its start on the VM, under the memory checker.
import { KBD } from '@n2t/hack';
import { type HeapUse, MemoryChecker, type MemoryError } from '@n2t/memcheck';
import { type KeyChange, type Machine, targetFor } from '@n2t/runner';
import type { Program } from '@n2t/toolchain';
import { MAX_STATICS, Pointer, VmInterpreter } from '@n2t/vm';
import type { Frame } from '../stack/frame';
import { framesOfVm } from '../stack/vm-frames';

/** Each of these is some tenths of a second. */
const BUDGET = { steps: 30e6, keyboardReads: 1e6, errors: 50_000 };
/** Many programs get by with some wrong values. One is the likely cause only if it first came this few steps ago. */
const RECENT = 5000;

/** The keys of a run by how many reads came before each, which is the same on every engine and level. */
export interface KeyRecord {
  readonly changes: readonly { readonly reads: number; readonly key: number }[];
  /** Nothing is known of the keys after this many reads. */
  readonly reads: number;
}

export const NO_KEYS: KeyRecord = { changes: [], reads: Infinity };

/** @param machine is at the start of the run, and goes on to cycle `end`, or as far as the budget allows. */
export function recordKeys(machine: Machine, changes: readonly KeyChange[], end: number): KeyRecord {
  const counted: KeyRecord['changes'][number][] = [];
  machine.watchKeyboard = true;
  const reaches = (cycle: number): boolean => {
    const target = Math.min(cycle, end);
    while (
      machine.keyboardReads < BUDGET.keyboardReads &&
      machine.run(target - machine.cycles) === 'keyboard'
    );
    return machine.cycles === cycle;
  };
  for (const { cycle, key } of changes) {
    if (!reaches(cycle)) break;
    counted.push({ reads: machine.keyboardReads, key });
    machine.ram[KBD] = key;
  }
  if (counted.length === changes.length) reaches(end);
  return { changes: counted, reads: machine.keyboardReads };
}

export interface Suspect {
  readonly error: MemoryError;
  readonly frames: readonly Frame[];
  /** Otherwise it only may be the cause. */
  readonly isLikely: boolean;
}

/** What the checker has seen of a run. */
export interface Evidence {
  /** The first error that damaged memory, or else the newest of those that gave a wrong value. */
  readonly suspect?: Suspect;
  /** Where the program was when it went wrong this time, and its heap, unless the budget ran out first. */
  readonly end: { readonly frames: readonly Frame[]; readonly heap: HeapUse } | undefined;
  hasCalled(functionName: string): boolean;
}

/** There is none for assembly, or for a program whose statics fit only at -O2. */
export function restartOnVm(
  { vm }: Program,
  set: Iterable<readonly [number, number]>,
): VmInterpreter | undefined {
  if (!vm || [...vm.statics.values()].reduce((sum, { size }) => sum + size, 0) > MAX_STATICS)
    return undefined;
  const { machine } = targetFor({ kind: 'vm', vm }, { set: [...set] });
  return machine instanceof VmInterpreter ? machine : undefined;
}

export function runPostMortem(vm: VmInterpreter, keys: KeyRecord): Evidence {
  let last: { error: MemoryError; frames: Frame[]; step: number } | undefined;
  let errorCount = 0;
  const firstSteps = new Map<number, number>();
  const checker = new MemoryChecker(vm, {
    stopsAt: (error) => {
      const step = firstSteps.get(vm.pc) ?? vm.cycles;
      firstSteps.set(vm.pc, step);
      if (error.damages || step === vm.cycles) last = { error, frames: framesOfVm(vm), step };
      return error.damages || ++errorCount === BUDGET.errors;
    },
  });
  const wentWrong = replay(vm, checker, keys) && errorCount < BUDGET.errors;
  return {
    suspect: last && {
      ...last,
      isLikely: last.error.damages || (wentWrong && vm.cycles - last.step < RECENT),
    },
    end: wentWrong ? { frames: framesOfVm(vm), heap: checker.heapUse() } : undefined,
    hasCalled: (name) => checker.hasCalled(name),
  };
}

/** Says whether the program went wrong. */
function replay(vm: VmInterpreter, checker: MemoryChecker, keys: KeyRecord): boolean {
  const { ram, program } = vm;
  const [halt, error, wait] = ['Sys.halt', 'Sys.error', 'Sys.wait'].map((name) => vm.entryOf(name));
  const waitFile = program.functions.get('Sys.wait')?.file;
  const skippedWait = waitFile && program.borrowed.files.has(waitFile) ? wait : undefined;
  for (const entry of [halt, error, skippedWait]) if (entry !== undefined) vm.setBreakpoint(entry);
  vm.watchKeyboard = keys !== NO_KEYS;

  for (let next = 0; vm.keyboardReads <= keys.reads;) {
    while (keys.changes[next]?.reads <= vm.keyboardReads) ram[KBD] = keys.changes[next++].key;
    const stop = checker.run(BUDGET.steps - vm.cycles);
    if (stop === 'breakpoint' && vm.pc === skippedWait && vm.cycles < BUDGET.steps) {
      // Keys go by reads and not by time, so the budget need not be spent on waiting.
      ram[ram[Pointer.ARG]] = Math.min(ram[ram[Pointer.ARG]], 0);
      if (checker.step() === 'fault') return true;
    } else if (stop !== 'keyboard') {
      return stop === 'fault' || (stop === 'breakpoint' && vm.pc === error);
    }
  }
  return false;
}
