// Puts a parting into the book's words.
import {
  ENTRY_FUNCTION,
  FRAME_SIZE,
  placeOf,
  Pointer,
  printCommand,
  type Site,
  type Span,
  STACK,
  TEMP_BASE,
} from '@n2t/toolchain';
import { diagnose } from './diagnose';
import type { Difference } from './pair';
import type { Parting } from './parting';
import { isStatic } from './statics';

const POINTERS = Object.keys(Pointer);

export interface NamedDifference {
  readonly name: string;
  /** In the VM's RAM. */
  readonly address: number;
  readonly expected: number;
  readonly actual: number | undefined;
}

/** Where a translation first goes wrong, and how. */
export interface Finding {
  readonly message: string;
  readonly help: string | undefined;
  readonly notes: readonly string[];
  /** The command at fault, or the last of those that may be. There is none for the bootstrap. */
  readonly site: Site | undefined;
  /** The first and the last command run since the two were last lined up. */
  readonly range: readonly [Site, Site] | undefined;
  /** The instruction to look at first. */
  readonly instruction: Span | undefined;
  readonly differences: readonly NamedDifference[];
}

/** @param coarse the parting that `parting` was narrowed down from. */
export function explain(parting: Parting, coarse: Parting): Finding {
  const { blamed, last, kind } = parting;
  const diagnosis = diagnose(parting);
  const main = diagnosis?.about ?? parting.differences.at(0);
  const differences =
    kind === 'astray' || !main ? [] : [main, ...parting.differences.filter((other) => other !== main)];
  const named = differences.map((difference) => nameOf(difference, parting));
  const [first, ...others] = named.map(describeDifference);

  const range = rangeOf(parting, coarse);
  const notes = others.slice(0, 4).map((other) => `also, ${other}`);
  if (others.length > notes.length) notes.push(`and ${others.length - notes.length} more words differ`);
  if (range && range[0] !== range[1]) {
    const commands = `the commands from ${describeSite(range[0])} to ${describeSite(range[1])}`;
    notes.push(blamed ? `it is the first that goes wrong of ${commands}` : `the fault lies in ${commands}`);
  }
  const what =
    kind === 'restless'
      ? `the assembly runs on, and then ${first ?? 'it faults'}`
      : (first ?? describeAstray(parting));
  const help =
    kind === 'restless' ? 'end the program with a loop, such as (END) @END 0;JMP' : diagnosis?.help;
  return {
    message: `${describeMoment(parting)}, ${what}${diagnosis?.cause ? `: ${diagnosis.cause}` : ''}`,
    help,
    notes,
    site: blamed ?? last ?? parting.pair.reference.last,
    range,
    instruction: parting.pair.trial.text.rom.origins.at(instructionOf(parting, differences.at(0))),
    differences: named,
  };
}

function rangeOf(fine: Parting, coarse: Parting): Finding['range'] {
  if (!fine.first || !fine.last || !coarse.first || !coarse.last) return undefined;
  if (fine.first.step > coarse.last.step || fine.last.step < coarse.first.step)
    return [fine.first, fine.blamed ?? fine.last];
  return [fine.first.step < coarse.first.step ? fine.first : coarse.first, coarse.last];
}

function describeSite({ command }: Site): string {
  return `\`${printCommand(command)}\` (${placeOf(command.span)})`;
}

function describeMoment({ kind, blamed, last }: Parting): string {
  const site = blamed ?? last;
  if (kind === 'bootstrap') return 'at the start';
  if (!site) return kind === 'restless' ? 'at the end' : 'before the first command';
  const { command, routine } = site;
  const where = routine.name === undefined || command.kind === 'function' ? '' : ` in ${routine.name}`;
  return `${blamed || kind === 'restless' ? 'after' : 'by the time of'} \`${printCommand(command)}\`${where}`;
}

function describeDifference({ name, expected, actual }: NamedDifference): string {
  return actual === undefined
    ? `${name} should be ${expected}, and no word of RAM[16..255] holds that`
    : `${name} is ${actual} and should be ${expected}`;
}

function describeAstray({ kind, pair, jumps, blamed, last }: Parting): string {
  if (kind === 'bootstrap') return `the assembly does not get to ${ENTRY_FUNCTION}`;
  const { candidate, reference, trial } = pair;
  const wanted = blamed && blamed !== last ? undefined : reference.next;
  const destination = wanted
    ? describeSite(wanted)
    : reference.hasReturned && blamed === last && `ROM[${last?.returnAddress}]`;
  const instead = destination ? `, and should go on at ${destination}` : '';
  const jump = decisiveJump({ jumps, blamed });
  const target = jump ? trial.text.rom.origins.at(jump.to) : undefined;
  if (jump)
    return `the assembly jumps to ${target ? placeOf(target) : `ROM[${jump.to}], past its end`}${instead}`;
  if (candidate.stop === 'fault') return `the assembly faults (${candidate.computer.fault})`;
  return `the assembly ${blamed ? 'does not jump' : 'has gone another way'}${instead}`;
}

/** After a jump to the wrong place, what follows is noise. */
function decisiveJump({
  jumps,
  blamed,
}: Pick<Parting, 'jumps' | 'blamed'>): Parting['jumps'][number] | undefined {
  if (!blamed) return undefined;
  return blamed.command.kind === 'return' ? jumps.find(({ isComputed }) => isComputed) : jumps.at(0);
}

function instructionOf(parting: Parting, main: Difference | undefined): number {
  const { start, stop, computer } = parting.pair.candidate;
  if (main) return main.writer ?? start.pc;
  return decisiveJump(parting)?.from ?? (stop === 'fault' ? computer.pc : start.pc);
}

function nameOf({ address, expected, actual }: Difference, parting: Parting): NamedDifference {
  return { name: nameOfWord(address, parting), address, expected, actual };
}

function nameOfWord(address: number, { pair, last }: Parting): string {
  if (address < TEMP_BASE) return POINTERS[address];
  if (isStatic(address)) return `static ${pair.statics.names.get(address)}`;
  if (address < STACK) return `temp ${address - TEMP_BASE}`;
  const [SP, LCL, ARG] = pair.expected;
  const { command, target } = last ?? {};
  const [header] =
    (command?.kind === 'function' ? last : (pair.reference.next ?? last))?.routine.commands ?? [];
  const localCount = header?.kind === 'function' && command?.kind !== 'call' ? header.localCount : 0;
  const hasFrame = header?.kind === 'function' && !pair.reference.hasReturned;
  const names: [boolean, string][] = [
    [address === target, command && 'segment' in command ? `${command.segment} ${command.index}` : ''],
    [command?.kind === 'return' && address === SP - 1, 'the result'],
    [hasFrame && address >= LCL && address < LCL + localCount, `local ${address - LCL}`],
    [
      hasFrame && address < LCL && address > LCL - FRAME_SIZE,
      `the saved ${POINTERS[address - LCL + FRAME_SIZE]}`,
    ],
    [hasFrame && address >= ARG && address < LCL - FRAME_SIZE, `argument ${address - ARG}`],
    [address === SP - 1, 'the top of the stack'],
  ];
  const [, name] = names.find(([applies]) => applies) ?? [];
  return name === undefined ? `RAM[${address}]` : `${name} (RAM[${address}])`;
}
