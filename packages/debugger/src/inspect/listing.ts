// A program as the texts that it went through, with the way from each line to the line that it came from.
import { disassemble, isInstruction, printAssembly } from '@n2t/hack';
import { type SourceFile, type Span, unwrap } from '@n2t/source';
import { type HackProgram, isSource } from '@n2t/toolchain';
import type { Origin, Section } from '@n2t/translator';
import { type Command, isOsCode, printVm, type VmFile, type VmProgram } from '@n2t/vm';
import { codeMapOf } from '../code-map';

export const LAYERS = ['source', 'vm', 'assembly'] as const;
export type Layer = (typeof LAYERS)[number];

/** Lines count from 1. */
export interface Place {
  readonly layer: Layer;
  readonly path: string;
  readonly line: number;
}

export interface Text {
  readonly layer: Layer;
  readonly path: string;
  readonly text: string;
  /** By line, the line of the layer above that it was made from. */
  readonly origins: ReadonlyMap<number, Place>;
  /** By line, the ROM address, for assembly that is in no file and so has no line numbers worth knowing. */
  readonly addresses?: ReadonlyMap<number, number>;
}

export function isSamePlace(a: Place | undefined, b: Place | undefined): boolean {
  return a?.line === b?.line && a?.path === b?.path && a?.layer === b?.layer;
}

export class Listing {
  readonly texts: Text[] = [];
  /** By ROM address. */
  private readonly instructions: Place[] = [];
  private readonly commands = new Map<Span, { readonly command: Command; readonly place: Place }>();
  private readonly starts: Record<Layer, ReadonlyMap<number, Place>>;

  constructor(
    private readonly program: HackProgram,
    sources: readonly SourceFile[],
  ) {
    const files = [...new Set(program.vm?.routines.map(({ file }) => file))];
    for (const source of sources.filter(isSource))
      this.texts.push({ layer: 'source', path: source.path, text: source.text, origins: new Map() });
    this.texts.push(...files.map((file) => this.listVm(file)), this.listAssembly(sources[0]));
    this.starts = { assembly: new Map(this.instructions.entries()), ...this.findStarts() };
  }

  /** The addresses at which the code of a line of this layer starts, and those lines. */
  startsIn(layer: Layer): ReadonlyMap<number, Place> {
    return this.starts[layer];
  }

  /** Where a breakpoint on this line goes: on it, or on the next line that has code. */
  resolve({ layer, path, line }: Place): { place: Place; addresses: number[] } | undefined {
    const later = [...this.starts[layer]].filter(([, place]) => place.path === path && place.line >= line);
    const first = later.reduce((lowest, [, place]) => Math.min(lowest, place.line), Infinity);
    const addresses = later.filter(([, place]) => place.line === first).map(([address]) => address);
    return addresses.length > 0 ? { place: { layer, path, line: first }, addresses } : undefined;
  }

  instructionAt(address: number): Place | undefined {
    return this.instructions.at(address);
  }

  /** The lines that an origin stands for, from the highest layer down. */
  placesOf(origin: Origin | undefined): Place[] {
    if (!origin) return [];
    const span = spanOf(origin);
    const place = this.commands.get(span)?.place;
    if (!place) return this.program.vm ? [] : [this.instructions[this.program.rom.origins.indexOf(span)]];
    const source = this.sourceOf(span);
    return source ? [source, place] : [place];
  }

  private sourceOf(span: Span): Place | undefined {
    return span.file.extension === '.vm' || isOsCode(span) ? undefined : placeIn('source', span);
  }

  /** VM code that was compiled in memory is printed, and other VM code is shown as it was written. */
  private listVm(file: VmFile): Text {
    const written = file.commands[0].span.file;
    const isWritten = file.commands.every(({ span }) => span.file === written) && written.extension === '.vm';
    const path = isWritten ? written.path : `${file.name}.vm`;
    const origins = new Map<number, Place>();
    file.commands.forEach((command, index) => {
      const place = isWritten ? placeIn('vm', command.span) : { layer: 'vm' as const, path, line: index + 1 };
      const source = this.sourceOf(command.span);
      this.commands.set(command.span, { command, place });
      if (source) origins.set(place.line, source);
    });
    return { layer: 'vm', path, text: isWritten ? written.text : printVm(file), origins };
  }

  private listAssembly(source: SourceFile): Text {
    const { assembly, rom } = this.program;
    const layer = 'assembly';
    const origins = new Map<number, Place>();
    if (source.extension === '.asm') {
      this.instructions.push(...rom.origins.map((origin) => placeIn(layer, origin ?? source.span(0, 0))));
      return { layer, path: source.path, text: source.text, origins };
    }
    const path = assembly ? 'ROM' : source.path;
    const addresses = (): Map<number, number> =>
      new Map(this.instructions.map(({ line }, address) => [line, address]));
    if (!assembly) {
      this.instructions.push(
        ...Array.from(rom.words, (_, address): Place => ({ layer, path, line: address + 1 })),
      );
      return { layer, path, text: unwrap(disassemble(rom)), origins, addresses: addresses() };
    }
    assembly.forEach(({ statement, origin }, index) => {
      const command = this.placesOf(origin).at(-1);
      if (command) origins.set(index + 1, command);
      if (isInstruction(statement)) this.instructions.push({ layer, path, line: index + 1 });
    });
    return { layer, path, text: printAssembly(assembly), origins, addresses: addresses() };
  }

  /** A source line starts at the first of each run of steps that are on it. */
  private findStarts(): Record<'source' | 'vm', Map<number, Place>> {
    const starts = { source: new Map<number, Place>(), vm: new Map<number, Place>() };
    const { steps, sections, calls } = codeMapOf(this.program);
    // A loop that the optimiser made of like statements stands for many lines, and so is on none.
    const loops = new Set(
      [...calls.values()].flatMap(({ callee, counter }) => (counter === undefined ? [] : callee)),
    );
    const isOnTheWay = onTheWayIn(this.program.vm);
    let previous: { readonly source: Place; readonly section: Section } | undefined;
    for (const [address, { origin }] of [...steps].sort(([a], [b]) => a - b)) {
      const [span, section] = [spanOf(origin), sections[address]];
      const known = this.commands.get(span);
      if (!known || loops.has(section.name)) continue;
      starts.vm.set(address, known.place);
      const source = this.sourceOf(span);
      const isAfterCall = calls.get(address)?.origin === origin;
      if (!source || isAfterCall || isOnTheWay(known.command)) continue;
      if (section !== previous?.section || !isSamePlace(source, previous.source))
        starts.source.set(address, source);
      previous = { source, section };
    }
    return starts;
  }
}

/** A goto, and what is compiled from a function's heading, are only the way to a line. */
function onTheWayIn(vm: VmProgram | undefined): (command: Command) => boolean {
  const keyOf = ({ span }: Command): string => `${span.file.path} ${span.start}`;
  const headings = new Set(vm?.routines.map(({ commands }) => keyOf(commands[0])));
  return (command) => command.kind === 'goto' || command.kind === 'label' || headings.has(keyOf(command));
}

/** The very span of the command that an origin is, or starts with. */
function spanOf(origin: Origin): Span {
  return origin.rolled ? spanOf(origin.rolled.statements[0]) : (origin.inlined?.span ?? origin);
}

function placeIn(layer: Layer, { file, start }: Span): Place {
  return { layer, path: file.path, line: file.positionAt(start).line };
}
