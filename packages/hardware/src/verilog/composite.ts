// The body of the module for one of the user's chips: its internal pins as wires, and its parts as instances.
import { byPin, type Chip, type Composite, Source } from '../chip';
import { declare, join, type Module, slice } from './module';

interface Signal {
  readonly name: string;
  readonly sources: readonly number[];
}

export function compositeBody(chip: Composite, module: Module, moduleOf: (part: Chip) => Module): string[] {
  const ports = [...module.inputs, ...module.outputs];
  const portNames = new Map([...chip.inputs, ...chip.outputs].map(({ name }, at) => [name, ports[at]]));
  const wires: string[] = [];
  const newWire = (wanted: string, sources: readonly number[]): Signal => {
    const name = module.names.claim(wanted);
    wires.push(`${declare('wire', sources.length, name)};`);
    return { name, sources };
  };
  const pins = [...chip.wires].map(([name, sources]): Signal => {
    const port = portNames.get(name);
    return port === undefined ? newWire(name, sources) : { name: port, sources };
  });
  // Of two pins with the same bits, the later is read, since internal pins come last.
  const pinWith = new Map(pins.map((pin) => [pin.sources.join(), pin]));
  const used = new Set(pins.flatMap(({ sources }) => sources));

  /** The signal that each source drives directly. */
  const homes = new Map<number, Signal>();
  const settle = (signal: Signal): string => {
    for (const source of signal.sources) homes.set(source, signal);
    return signal.name;
  };
  if (module.clock) settle({ name: module.clock, sources: [Source.Clock] });
  for (const pin of pins) if (module.inputs.includes(pin.name)) settle(pin);
  const instances = chip.parts.map((part, index) => {
    const name = module.names.claim(`${part.chip.name.toLowerCase()}_${index + 1}`);
    let next = part.firstOutput;
    const outputs = part.chip.outputs.map((pin) => {
      const sources = Array.from({ length: pin.width }, () => next++);
      if (!sources.some((source) => used.has(source))) return '';
      return settle(pinWith.get(sources.join()) ?? newWire(`${name}_${pin.name}`, sources));
    });
    return { part, name, outputs };
  });

  const read = (sources: readonly number[]): string =>
    (sources[0] > Source.True && pinWith.get(sources.join())?.name) || gather(sources, homes);
  const placed = instances.map(({ part, name, outputs }) => {
    const inner = moduleOf(part.chip);
    const connections = [
      ...(inner.clock ? [[inner.clock, module.clock]] : []),
      ...(inner.key ? [[inner.key, module.key]] : []),
      ...byPin(part.chip.inputs, part.inputs).map((sources, at) => [inner.inputs[at], read(sources)]),
      ...outputs.map((signal, at) => [inner.outputs[at], signal]),
    ];
    return `${inner.name} ${name} (${connections.map(([port, signal]) => `.${port}(${signal})`).join(', ')});`;
  });
  const assigns = pins
    .filter((pin) => homes.get(pin.sources[0]) !== pin)
    .map(({ name, sources }) => `assign ${name} = ${gather(sources, homes)};`);
  return [...wires, ...placed, ...assigns];
}

/** Bits that lie side by side in one signal are one slice, and constant bits that lie side by side are one number. */
function gather(sources: readonly number[], homes: ReadonlyMap<number, Signal>): string {
  const pieces: string[] = [];
  for (let low = 0, end = 1; low < sources.length; low = end++) {
    const home = homes.get(sources[low]);
    const continues = (at: number): boolean =>
      homes.get(sources[at]) === home && (!home || sources[at] === sources[at - 1] + 1);
    while (end < sources.length && continues(end)) end++;
    const bits = sources.slice(low, end);
    pieces.unshift(
      home
        ? slice(home.name, home.sources.length, home.sources.indexOf(bits[0]), bits.length)
        : `${bits.length}'b${bits
            .map((source) => Number(source === Source.True))
            .reverse()
            .join('')}`,
    );
  }
  return join(pieces);
}
