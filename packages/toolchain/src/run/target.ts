import { Computer, type JumpTarget, Register } from '@n2t/emulator';
import { ARG, HEAP } from '@n2t/hack';
import type { Span } from '@n2t/source';
import { ARGUMENT_IN_D } from '@n2t/translator';
import { VmInterpreter } from '@n2t/vm';
import type { Engine, HackProgram, Program } from '../program';
import type { Machine } from './machine';

/** A machine with a program in it, and the way from its PC to the program's text. */
export interface Target {
  readonly machine: Machine;
  readonly faults: ReadonlyMap<number, string>;
  /** What the program does before its first cycle. */
  start(): void;
  entryOf(functionName: string): number | undefined;
  originOf(pc: number): Span | undefined;
  /** At the entry of a function of one argument. */
  argument(): number;
}

export function targetFor(
  program: Program,
  engine: Engine | undefined,
  jumpTarget: JumpTarget | undefined,
): Target {
  if (program.kind === 'hack') {
    const options = {
      engine: engine === 'interpreter' ? engine : 'jit',
      jumpTarget,
      stackEnd: program.vm && HEAP,
    } as const;
    return hackTarget(program, new Computer(program.rom.words, options));
  }
  const machine = new VmInterpreter(program.vm);
  return {
    machine,
    faults: new Map(),
    start: () => {
      if (program.vm.bootstrap) machine.boot();
    },
    entryOf: (name) => machine.entryOf(name),
    originOf: (pc) => machine.siteAt(pc)?.command.span,
    argument: () => machine.ram[machine.ram[ARG]],
  };
}

function hackTarget({ rom, faults, vm }: HackProgram, machine: Computer): Target {
  return {
    machine,
    faults,
    start: () => undefined,
    // The course's own Pong.asm has its function names in lower case.
    entryOf: (name) => rom.labels.get(name) ?? (vm ? undefined : rom.labels.get(name.toLowerCase())),
    originOf: (pc) => rom.origins[pc],
    argument: () =>
      rom.labels.has(ARGUMENT_IN_D) ? machine.registers[Register.D] : machine.ram[machine.ram[ARG]],
  };
}
