import { Register } from '@n2t/emulator';
import { KBD, SCREEN } from '@n2t/hack';
import { symbolsOf } from '@n2t/runner';
import { type HackProgram, isWholeProgram } from '@n2t/toolchain';
import { Pointer, R13, TEMP_BASE } from '@n2t/vm';
import { codeMapOf } from '../code-map';
import type { Timeline } from '../control/timeline';
import { withoutErrorCall } from '../stack/backtrace';
import { LAYERS, type Listing, type Place } from './listing';
import { type Variable, type VariableGroup, VariableReader } from './variables';

export interface FrameView {
  readonly function: string;
  /** From the highest layer down. */
  readonly places: readonly Place[];
  readonly saved: readonly Variable[];
}

/** A moment of a run, as plain data. */
export interface Inspection {
  readonly cycles: number;
  readonly registers: Readonly<Record<'PC' | 'A' | 'D', number>>;
  readonly ram: Int16Array;
  /** The innermost first. */
  readonly frames: readonly FrameView[];
  /** The one of them that `here` and `variables` are of. */
  readonly chosen: number;
  readonly here: readonly Place[];
  readonly variables: readonly VariableGroup[];
  /** What words of RAM are called. */
  readonly names: ReadonlyMap<number, string>;
}

/** @param wanted a frame's number. By default it is the innermost that has source, or else the innermost. */
export function inspect(
  program: HackProgram,
  listing: Listing,
  timeline: Timeline,
  wanted?: number,
): Inspection {
  const { ram, registers, pc, cycles } = timeline.computer;
  const { unwinder, end } = timeline;
  const frames = end?.status === 'fault' ? withoutErrorCall(unwinder.framesAtFault()) : unwinder.frames();
  const reader = new VariableReader(program.vm, codeMapOf(program).statics, ram);
  const views = frames.map((frame) => ({
    function: frame.function,
    places: listing.placesOf(frame.at),
    saved: reader.savedWordsOf(frame),
  }));
  const firstWithSource = views.findIndex(({ places }) => places.at(0)?.layer === 'source');
  const chosen = Math.min(wanted ?? Math.max(0, firstWithSource), Math.max(0, frames.length - 1));

  // Each layer shows the innermost line that it has, unless a caller was asked for.
  const instruction = wanted ? undefined : listing.instructionAt(pc);
  const candidates = [
    ...(instruction ? [instruction] : []),
    ...views.slice(wanted ?? 0).flatMap(({ places }) => places),
  ];
  const here = LAYERS.flatMap((layer) => candidates.find((place) => place.layer === layer) ?? []);

  const symbols = isWholeProgram(program.level) ? [] : [...symbolsOf(program)];
  const variables: VariableGroup[] = program.vm
    ? frames.slice(chosen, chosen + 1).flatMap((frame) => reader.groupsOf(frame))
    : [{ title: 'variables', variables: symbols.flatMap(([name, address]) => reader.read(name, address)) }];
  const named = [...views.flatMap(({ saved }) => saved), ...variables.flatMap((group) => group.variables)];
  return {
    cycles,
    registers: { PC: pc, A: registers[Register.A], D: registers[Register.D] },
    ram: ram.slice(),
    frames: views,
    chosen,
    here,
    variables: variables.filter((group) => group.variables.length > 0),
    names: new Map([
      ...fixedNames(program),
      ...symbols.map(([name, address]) => [address, name] as const),
      ...named.map(({ name, address }) => [address, name] as const),
    ]),
  };
}

function fixedNames({ vm, level }: HackProgram): (readonly [number, string])[] {
  const isMapped = vm !== undefined && !isWholeProgram(level);
  const pointers = Object.keys(Pointer);
  const nameOf = (address: number): string =>
    !isMapped || address >= R13 ? `R${address}` : (pointers.at(address) ?? `temp ${address - TEMP_BASE}`);
  return [
    ...Array.from({ length: 16 }, (_, address) => [address, nameOf(address)] as const),
    [SCREEN, 'SCREEN'],
    [KBD, 'KBD'],
  ];
}
