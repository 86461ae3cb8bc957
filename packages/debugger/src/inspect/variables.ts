// The words of one frame, by name.
import { HEAP, SCREEN, STACK } from '@n2t/hack';
import { type CodeMap, TOP_LEVEL } from '@n2t/translator';
import { FRAME_SIZE, Pointer, type Routine, type VariableName, type VmFile, type VmProgram } from '@n2t/vm';
import type { Frame, Pointers } from '../stack/frame';

/** How far into objects within objects to look. */
const DEEPEST = 3;
/** Of a segment that has no names. */
const MOST_WORDS = 64;
const SAVED = [
  'return address',
  ...Object.keys(Pointer)
    .slice(1)
    .map((name) => `saved ${name}`),
];

/** A constructor has no such argument, and its own first one takes the place. */
const THIS: VariableName = { segment: 'argument', index: 0, name: 'this', type: undefined };

export interface Variable {
  readonly name: string;
  readonly type?: string;
  readonly address: number;
  readonly value: number;
  /** Of the object that it points to, going by its declared type. */
  readonly fields?: readonly Variable[];
}

export interface VariableGroup {
  readonly title: 'arguments' | 'locals' | 'fields' | 'statics' | 'working stack' | 'variables';
  readonly variables: readonly Variable[];
}

export class VariableReader {
  private readonly classes: ReadonlyMap<string, VmFile>;

  constructor(
    private readonly vm: VmProgram | undefined,
    private readonly movedStatics: CodeMap['statics'],
    private readonly ram: Int16Array,
  ) {
    this.classes = new Map(vm?.routines.map(({ file }) => [file.name, file]));
  }

  /** The five words that the call left. */
  savedWordsOf({ function: name, pointers }: Frame): Variable[] {
    if (!pointers || name === TOP_LEVEL) return [];
    return SAVED.flatMap((label, index) => this.read(label, pointers.LCL - FRAME_SIZE + index));
  }

  groupsOf({ function: name, pointers }: Frame): VariableGroup[] {
    const routine = this.vm?.routines.find((each) => (each.name ?? TOP_LEVEL) === name);
    if (!routine) return [];
    const statics: VariableGroup = { title: 'statics', variables: this.staticsOf(routine.file) };
    if (!pointers) return [statics];

    const [first] = routine.commands;
    const header = first.kind === 'function' ? first : undefined;
    const names = [...(header?.hasThis ? [THIS] : []), ...(header?.variables ?? [])];
    const counts = countsOf(routine, pointers);
    const segment = (kind: 'argument' | 'local', base: number): Variable[] =>
      upTo(counts[kind]).flatMap((index) => this.readNamed(names, kind, index, base + index));
    const fields = header?.hasThis ? this.fieldsAt(pointers.THIS, routine.file.variables ?? [], 1) : [];
    const bottom = header ? pointers.LCL + header.localCount : STACK;
    const working = upTo(Math.min(MOST_WORDS, pointers.SP - bottom));
    return [
      { title: 'arguments', variables: segment('argument', pointers.ARG) },
      { title: 'locals', variables: segment('local', pointers.LCL) },
      { title: 'fields', variables: fields },
      statics,
      {
        title: 'working stack',
        variables: working.flatMap((index) => this.read(`[${index}]`, bottom + index)),
      },
    ];
  }

  /** Gives nothing for an address that is not in RAM. */
  read(name: string, address: number, type?: string, depth = 1): Variable[] {
    if (address < 0 || address >= this.ram.length) return [];
    const value = this.ram[address];
    const names = type === undefined || depth > DEEPEST ? undefined : this.classes.get(type)?.variables;
    const fields = names ? this.fieldsAt(value, names, depth + 1) : [];
    return [{ name, type, address, value, ...(fields.length > 0 && { fields }) }];
  }

  /** Of two with one place, the later counts. */
  private readNamed(
    names: readonly VariableName[],
    segment: VariableName['segment'],
    index: number,
    address: number,
  ): Variable[] {
    const known = names.findLast((each) => each.segment === segment && each.index === index);
    return this.read(known?.name ?? `${segment} ${index}`, address, known?.type);
  }

  private staticsOf(file: VmFile): Variable[] {
    const { vm, movedStatics } = this;
    return [...(vm?.statics.get(file) ?? [])]
      .sort(([a], [b]) => a - b)
      .flatMap(([index, address]) =>
        this.readNamed(
          file.variables ?? [],
          'static',
          index,
          movedStatics ? (movedStatics.get(address) ?? -1) : address,
        ),
      );
  }

  private fieldsAt(object: number, names: readonly VariableName[], depth: number): Variable[] {
    if (object < HEAP || object >= SCREEN) return [];
    return names
      .filter(({ segment }) => segment === 'this')
      .flatMap(({ name, index, type }) => this.read(name, object + index, type, depth));
  }
}

/** Code outside functions has as many as it uses. */
function countsOf({ commands }: Routine, { LCL, ARG }: Pointers): Record<'argument' | 'local', number> {
  const [first] = commands;
  if (first.kind === 'function')
    return { argument: Math.min(MOST_WORDS, LCL - FRAME_SIZE - ARG), local: first.localCount };
  const used = (segment: string): number =>
    commands.reduce(
      (count, command) =>
        'segment' in command && command.segment === segment ? Math.max(count, command.index + 1) : count,
      0,
    );
  return { argument: Math.min(MOST_WORDS, used('argument')), local: Math.min(MOST_WORDS, used('local')) };
}

function upTo(count: number): number[] {
  return Array.from({ length: Math.max(0, count) }, (_, index) => index);
}
