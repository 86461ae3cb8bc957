// Counts a chip's gates and finds its longest path, from those of its parts and without flattening it.
import {
  bitsIn,
  type BuiltIn,
  byPin,
  type Chip,
  chipsIn,
  type Composite,
  signalsOf,
  sortSignals,
  Source,
} from '@n2t/hardware';

export interface Size {
  readonly nands: number;
  /** The other built-in parts, by name, which are not counted as Nands. */
  readonly builtIns: Readonly<Record<string, number>>;
  /** The most gates between an input or a clocked part and an output or a clocked part. A built-in is one gate. */
  readonly longestPath: number;
}

/** The most gates on the way to some place, from each bit of a chip's inputs and from `STATE`. */
type Delays = Map<number, number>;
const STATE = -1;

interface Timing {
  /** For each bit. */
  readonly outputs: readonly Delays[];
  /** To the inputs of all its clocked parts. */
  readonly stored: Delays;
}

export function measure(top: Composite): Size {
  const chips = chipsIn(top);
  const uses = new Map<Chip, number>([[top, 1]]);
  for (const chip of chips.toReversed())
    for (const part of chip.kind === 'composite' ? chip.parts : [])
      uses.set(part.chip, (uses.get(part.chip) ?? 0) + (uses.get(chip) ?? 0));
  const { Nand: nands = 0, ...builtIns } = Object.fromEntries(
    [...uses].filter(([{ kind }]) => kind === 'built-in').map(([{ name }, count]) => [name, count]),
  );

  const timings = new Map<Chip, Timing>();
  const timingOf = (chip: Chip): Timing => {
    const timing = timings.get(chip) ?? (chip.kind === 'built-in' ? timeBuiltIn(chip) : time(chip, timingOf));
    timings.set(chip, timing);
    return timing;
  };
  const { outputs, stored } = timingOf(top);
  const delays = [...outputs, stored].flatMap((each) => [...each.values()]);
  return { nands, builtIns, longestPath: delays.reduce((most, each) => Math.max(most, each), 0) };
}

function timeBuiltIn({ inputs, outputs, dependencies, behaviour }: BuiltIn): Timing {
  const bits = [...Array(bitsIn(inputs)).keys()];
  const pins = byPin(inputs, bits);
  const delays: Delays = new Map(
    dependencies[0].flatMap((position) => pins[position]).map((bit) => [bit, 1]),
  );
  if (behaviour.kind !== 'logic') delays.set(STATE, 0);
  return {
    outputs: Array<Delays>(bitsIn(outputs)).fill(delays),
    stored: new Map(behaviour.kind === 'logic' ? [] : bits.map((bit) => [bit, 0])),
  };
}

function time(chip: Composite, timingOf: (chip: Chip) => Timing): Timing {
  const arrivals = new Map<number, Delays>();
  for (let bit = 0; bit < bitsIn(chip.inputs); bit++)
    arrivals.set(Source.FirstInput + bit, new Map([[bit, 0]]));
  const extend = (into: Delays, inside: Delays, sources: readonly number[]): Delays => {
    for (const [bit, gates] of inside)
      for (const [start, before] of bit === STATE ? [[STATE, 0]] : (arrivals.get(sources[bit]) ?? []))
        into.set(start, Math.max(into.get(start) ?? 0, before + gates));
    return into;
  };

  const { order } = sortSignals(
    signalsOf(chip),
    ({ part, position }) => part?.chip.dependencies[position] ?? [],
  );
  for (const { part, position } of order.keys()) {
    if (!part) continue;
    const first = bitsIn(part.chip.outputs.slice(0, position));
    for (let bit = first; bit < first + part.chip.outputs[position].width; bit++)
      arrivals.set(part.firstOutput + bit, extend(new Map(), timingOf(part.chip).outputs[bit], part.inputs));
  }
  const stored: Delays = new Map();
  for (const part of chip.parts) extend(stored, timingOf(part.chip).stored, part.inputs);
  const sources = chip.outputs.flatMap(({ name }) => chip.wires.get(name) ?? []);
  return { outputs: sources.map((source) => arrivals.get(source) ?? new Map<number, number>()), stored };
}
