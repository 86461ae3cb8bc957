// Puts a parting into the book's words.
import { STACK } from '@n2t/hack';
import { placeOf, type Span } from '@n2t/source';
import { ENTRY_FUNCTION, FRAME_SIZE, Pointer, printCommand, R13, type Site, TEMP_BASE } from '@n2t/vm';
import { diagnose } from './diagnose';
import type { Difference } from './pair';
import type { Parting } from './parting';
import { type Deed, isJump, resultOf } from './reference';
import { isStatic } from './statics';

const POINTERS = Object.keys(Pointer);
const ASK_FOR_COMMENTS =
  'write each VM command as a comment above its code, and n2t can name the one at fault';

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
  /** The command at fault, or the likeliest or the last of those that may be. There is none for the bootstrap. */
  readonly site: Site | undefined;
  /** Whether it is known to be that command, and not just one of the range. */
  readonly isExact: boolean;
  /** The first and the last command run since the two were last lined up. */
  readonly range: readonly [Site, Site] | undefined;
  /** The instruction to look at first. */
  readonly instruction: Span | undefined;
  readonly differences: readonly NamedDifference[];
}

/** n2t took its own OS for the classes that the folder lacks, and the assembly has whichever its translator was given. */
export function doubtOs(finding: Finding): Finding {
  return {
    ...finding,
    message: 'the two part in the OS, for which n2t took its own: the assembly may hold another OS',
    help: "name the OS that was translated with --os FOLDER, or put its .vm files in the program's folder",
    notes: [`if it does hold n2t's OS, then ${finding.message}`],
    isExact: true,
  };
}

/** @param coarse the parting that `parting` was narrowed down from. */
export function explain(parting: Parting, coarse: Parting): Finding {
  const { blamed, last, kind } = parting;
  const diagnosis = diagnose(parting);
  const main = diagnosis?.about ?? parting.differences.at(0);
  const differences =
    kind === 'astray' || kind === 'unmatched' || !main
      ? []
      : [main, ...parting.differences.filter((other) => other !== main)];
  const named = differences.map((difference) => nameOf(difference, parting));
  const [first, ...others] = named.map(describeDifference);

  const range = rangeOf(parting, coarse);
  const notes = others.slice(0, 4).map((other) => `also, ${other}`);
  if (others.length > notes.length) notes.push(`and ${others.length - notes.length} more words differ`);
  if (kind === 'unmatched' && coarse.kind === 'values' && coarse.last)
    notes.push(
      `by the time of ${describeSite(coarse.last)}, ${describeDifference(nameOf(coarse.differences[0], coarse))}`,
    );
  const isWide = kind !== 'restless' && range !== undefined && range[0].step !== range[1].step;
  if (isWide) {
    const commands = `the commands from ${describeSite(range[0])} to ${describeSite(range[1])}`;
    notes.push(
      blamed
        ? `it is the first that is seen to go wrong of ${commands}`
        : `the two part somewhere in ${commands}`,
    );
  }
  const help = diagnosis?.help ?? (blamed || !isWide ? undefined : ASK_FOR_COMMENTS);
  return {
    message: `${describeParting(parting, first)}${diagnosis?.cause ? `: ${diagnosis.cause}` : ''}`,
    help,
    notes,
    site: blamed ?? last ?? parting.pair.reference.last,
    isExact: blamed !== undefined || !isWide,
    range,
    instruction: parting.pair.trial.text.rom.origins.at(instructionOf(parting, differences.at(0))),
    differences: named,
  };
}

function rangeOf(fine: Parting, coarse: Parting): readonly [Deed, Deed] | undefined {
  if (!fine.first || !fine.last || !coarse.first || !coarse.last) return undefined;
  if (fine.blamed && fine.last.step < coarse.first.step) return [fine.first, fine.blamed];
  const first = fine.since ?? fine.first;
  return [first.step < coarse.first.step ? first : coarse.first, coarse.last];
}

function describeSite({ command }: Site): string {
  return `\`${printCommand(command)}\` (${placeOf(command.span)})`;
}

function describeParting(parting: Parting, difference: string | undefined): string {
  const { kind, pair, last } = parting;
  if (kind === 'unmatched' && last) {
    const effect = pair.first === last ? describeEffect(parting, last) : '';
    return `the assembly does not come to the state that ${describeCommand(last)} leaves${effect}`;
  }
  if (kind !== 'restless') return `${describeMoment(parting)}, ${difference ?? describeAstray(parting)}`;
  const outcome = difference ?? (pair.candidate.stop === 'fault' ? 'it faults' : 'it starts again');
  return `${describeMoment(parting)}, the assembly runs on, and then ${outcome}`;
}

/** All that is known is what should be. */
function describeEffect(parting: Parting, deed: Deed): string {
  const { expected } = parting.pair;
  const result = resultOf(deed);
  const words = [Pointer.SP, ...(result ? [result] : [])];
  return `, in which ${words.map((address) => `${nameOfWord(address, parting)} is ${expected[address]}`).join(' and ')}`;
}

function describeMoment({ kind, blamed, last }: Parting): string {
  const site = blamed ?? last;
  if (kind === 'bootstrap') return 'at the start';
  if (!site) return kind === 'restless' ? 'at the end' : 'before the first command';
  return `${blamed || kind === 'restless' ? 'after' : 'by the time of'} ${describeCommand(site)}`;
}

function describeCommand({ command, routine }: Site): string {
  const where = routine.name === undefined || command.kind === 'function' ? '' : ` in ${routine.name}`;
  return `\`${printCommand(command)}\`${where}`;
}

function describeDifference({ name, expected, actual }: NamedDifference): string {
  return actual === undefined
    ? `${name} should be ${expected}, and no word of RAM[16..255] holds that`
    : `${name} is ${actual} and should be ${expected}`;
}

function describeAstray({ kind, pair, jumps, blamed, last }: Parting): string {
  if (kind === 'bootstrap' && !pair.trial.vm.bootstrap) return `the assembly jumps to ${ENTRY_FUNCTION}`;
  if (kind === 'bootstrap')
    return `the assembly does not get to ${ENTRY_FUNCTION} first, with SP at ${STACK + FRAME_SIZE}`;
  const { candidate, reference, trial } = pair;
  const wanted = !blamed || blamed === last ? reference.next : last?.step === blamed.step + 1 && last;
  const destination = wanted
    ? describeSite(wanted)
    : reference.hasReturned && blamed === last && `ROM[${last?.returnAddress}]`;
  const instead = destination ? `, and should go on at ${destination}` : '';
  const jump = decisiveJump({ jumps, blamed });
  const target = jump ? trial.text.rom.origins.at(jump.to) : undefined;
  if (jump)
    return `the assembly jumps to ${target ? placeOf(target) : `ROM[${jump.to}], past its end`}${instead}`;
  if (candidate.stop === 'fault') return `the assembly faults (${candidate.computer.fault})`;
  const shouldJump =
    blamed && isJump(blamed.command) && (blamed.command.kind !== 'if-goto' || blamed.y !== 0);
  if (shouldJump && jumps.length === 0) return `the assembly does not jump${instead}`;
  return `the assembly ${candidate.stop === 'end' ? 'runs past its end' : 'has gone another way'}${instead}`;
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
  const { start } = parting;
  const { stop, computer } = parting.pair.candidate;
  if (main) return main.writer ?? start.pc;
  return decisiveJump(parting)?.from ?? (stop === 'fault' ? computer.pc : start.pc);
}

function nameOf({ address, expected, actual }: Difference, parting: Parting): NamedDifference {
  return { name: nameOfWord(address, parting), address, expected, actual };
}

function nameOfWord(address: number, { pair, last }: Parting): string {
  if (address < TEMP_BASE) return POINTERS[address];
  if (isStatic(address))
    return pair.statics.names.has(address) ? `static ${pair.statics.names.get(address)}` : `RAM[${address}]`;
  if (address < R13) return `temp ${address - TEMP_BASE}`;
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
