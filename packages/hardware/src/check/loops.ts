// Follows a chip's wires from pin to pin, to find what each output depends on, and any loop without a clock.
import type { Report } from '@n2t/source';
import { byPin, type Composite, type Part, Source } from '../chip';

type Wired = Pick<Composite, 'inputs' | 'outputs' | 'parts' | 'wires'>;

/** An input of the chip, or an output of one of its parts. */
export interface Signal {
  readonly part?: Part;
  /** Among the chip's inputs, or the part's outputs. */
  readonly position: number;
}

/** For each output, the inputs that can change it at once. A loop is reported, and then there is no answer. */
export function findDependencies(chip: Wired, report: Report): number[][] | undefined {
  const signals = signalsOf(chip);
  const { order, loop } = sortSignals(
    signals,
    ({ part, position }) => part?.chip.dependencies[position] ?? [],
  );
  if (loop) {
    const [{ part }] = loop;
    const steps = loop.map((signal) => `${signal.part?.chip.name} writes ${nameOf(signal, chip, signals)}`);
    return report.error(part?.span, 'these parts feed each other in a loop with no clock in it', {
      notes: [
        ...steps.map((step, index) => (index === 0 ? step : `from that, ${step}`)),
        `and that goes back into the ${part?.chip.name}`,
      ],
      help: 'a value can come back only through a clocked chip, such as DFF, Bit or Register',
    });
  }
  const reached = new Map<Signal, number[]>();
  const inputsBehind = (feeders: readonly (Signal | undefined)[]): number[] => [
    ...new Set(feeders.flatMap((signal) => (signal && reached.get(signal)) ?? [])),
  ];
  for (const [signal, feeders] of order)
    reached.set(signal, signal.part ? inputsBehind(feeders) : [signal.position]);
  return chip.outputs.map(({ name }) =>
    inputsBehind(chip.wires.get(name)?.map((source) => signals[source]) ?? []),
  );
}

/** By source. The constants and the clock have none. */
export function signalsOf({ inputs, parts }: Wired): (Signal | undefined)[] {
  const spread = (pins: Wired['inputs'], part?: Part): Signal[] =>
    pins.flatMap(({ width }, position) => Array<Signal>(width).fill({ part, position }));
  return [
    ...Array<undefined>(Source.FirstInput),
    ...spread(inputs),
    ...parts.flatMap((part) => spread(part.chip.outputs, part)),
  ];
}

/**
 * Puts each signal after those that feed it, or else gives a loop of them, in the order of flow.
 * @param dependenciesOf which inputs of its part feed a signal.
 */
export function sortSignals(
  signals: readonly (Signal | undefined)[],
  dependenciesOf: (signal: Signal) => readonly number[],
): { order: Map<Signal, Signal[]>; loop?: Signal[] } {
  const feedersOf = (signal: Signal): Signal[] => {
    const pins = signal.part ? byPin(signal.part.chip.inputs, signal.part.inputs) : [];
    return [
      ...new Set(
        dependenciesOf(signal).flatMap((position) =>
          pins[position].flatMap((source) => signals[source] ?? []),
        ),
      ),
    ];
  };
  const order = new Map<Signal, Signal[]>();
  const open = new Map<Signal, Signal[]>();
  for (const start of signals) {
    for (const path = start && !order.has(start) ? [start] : []; path.length > 0;) {
      const signal = path[path.length - 1];
      const feeders = open.get(signal) ?? feedersOf(signal);
      open.set(signal, feeders);
      const next = feeders.find((feeder) => !order.has(feeder));
      if (next && open.has(next))
        return { order, loop: [next, ...path.slice(path.indexOf(next) + 1).reverse()] };
      if (next) path.push(next);
      else order.set(path.pop() ?? signal, feeders);
    }
  }
  return { order };
}

function nameOf(signal: Signal, { wires, outputs }: Wired, signals: readonly (Signal | undefined)[]): string {
  const internal = [...wires].filter(([name]) => !outputs.some((pin) => pin.name === name));
  return internal.flatMap(([name, [source]]) => (signals[source] === signal ? name : [])).join(' and ');
}
