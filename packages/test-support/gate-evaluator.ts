// Runs HDL one Nand at a time, in the plainest way, with no code from the packages. It trusts its input.
import { GATE_CHIPS, hdl, pinsIn } from './gate-chips';

export const PRIMITIVES = { Nand: hdl('Nand', 'a, b', 'out', ''), DFF: hdl('DFF', 'in', 'out', '') };

/** A wire copies `from`, or is the Nand of `a` and `b`, or else holds its `value`. */
const newWire = (value = 0) => ({ value, from: undefined, a: undefined, b: undefined, time: -1 });
const CONNECTION = /([-\w]+)(?:\[(\d+)(?:\.\.(\d+))?\])?=([-\w]+)(?:\[(\d+)(?:\.\.(\d+))?\])?/g;

export class GateEvaluator {
  flipFlops = [];
  time = 0;

  /** @param own HDL by name. Any other chip is made of `GATE_CHIPS` alone, as a built-in knows nothing of the user's. */
  constructor(name, own = {}) {
    this.pins = this.build(name, own);
  }

  set(name, value) {
    this.pins.get(name).forEach((wire, bit) => (wire.value = (value >> bit) & 1));
    this.time++;
  }

  get(name) {
    return this.pins.get(name).reduce((sum, wire, bit) => sum | (this.valueOf(wire) << bit), 0);
  }

  cycle() {
    const taken = this.flipFlops.map(({ input }) => this.valueOf(input));
    this.flipFlops.forEach(({ output }, index) => (output.value = taken[index]));
    this.time++;
  }

  valueOf(wire) {
    if (wire.time === this.time) return wire.value;
    if (wire.from) wire.value = this.valueOf(wire.from);
    if (wire.a) wire.value = 1 - (this.valueOf(wire.a) & this.valueOf(wire.b));
    wire.time = this.time;
    return wire.value;
  }

  build(name, own) {
    const { inputs, outputs, parts } = parse(own[name] ?? PRIMITIVES[name] ?? GATE_CHIPS[name]);
    const pins = new Map(
      [...inputs, ...outputs].map(({ name, width }) => [
        name,
        Array.from({ length: width }, () => newWire()),
      ]),
    );
    if (name === 'Nand') Object.assign(pins.get('out')[0], { a: pins.get('a')[0], b: pins.get('b')[0] });
    if (name === 'DFF') this.flipFlops.push({ input: pins.get('in')[0], output: pins.get('out')[0] });
    const wireAt = (pin, bit) => {
      if (pin === 'true' || pin === 'false') return newWire(Number(pin === 'true'));
      if (!pins.has(pin)) pins.set(pin, []);
      return (pins.get(pin)[bit] ??= newWire());
    };

    for (const { chip, connections } of parts) {
      const part = this.build(chip, name in own ? own : {});
      for (const [, inner, low, high = low, outer, outerLow = 0] of connections) {
        const wires = low === undefined ? part.get(inner) : part.get(inner).slice(+low, +high + 1);
        wires.forEach((wire, bit) => {
          if (part.inputs.some((pin) => pin.name === inner)) wire.from = wireAt(outer, +outerLow + bit);
          else wireAt(outer, +outerLow + bit).from = wire;
        });
      }
    }
    return Object.assign(pins, { inputs });
  }
}

const parsed = new Map();

function parse(text) {
  if (!parsed.has(text)) {
    const parts = [...text.matchAll(/(\w+)\(([^)]*)\)/g)].map(([, chip, list]) => ({
      chip,
      connections: [...list.matchAll(CONNECTION)],
    }));
    parsed.set(text, { ...pinsIn(text), parts });
  }
  return parsed.get(text);
}
