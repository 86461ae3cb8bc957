// Random circuits in HDL: nested chips, sub-buses, constants, parts in any order, and loops through clocked parts.
import { loadChip } from '@n2t/hardware';
import { SourceFile, unwrap } from '@n2t/source';
import { GATE_CHIPS, hdl, miswired, pinsIn } from './gate-chips';
import { PRIMITIVES } from './gate-evaluator';

const CLOCKED = ['DFF', 'Bit', 'Register', 'PC', 'RAM8', 'RAM64'];
const STOCK = { ...PRIMITIVES, ...GATE_CHIPS };
/** RAM64 takes long to evaluate gate by gate, so it comes half as often. */
const PARTS = [...Object.keys(STOCK), ...CLOCKED.slice(0, -1)];
/** Some of them need another name in Verilog, and some then have the same one. */
const PIN_NAMES = ['a', 'in', 'wire', 'x-y', 'x_y', 'key', 'input', 'logic', 'not_1', 'state', 'w1', 'out'];

/** Loads a chip from HDL by name. */
export function chipFrom(name, own) {
  const find = (each) => (each in own ? new SourceFile(`${each}.hdl`, own[each]) : undefined);
  return unwrap(loadChip(find(name), { find, names: () => Object.keys(own) }));
}

/** HDL by name, with `Top` at the top. Some chips are the user's own versions of built-ins, and some of those are wrong. */
export function randomChips(random) {
  const own = {};
  for (const [name, text] of Object.entries(GATE_CHIPS))
    if (random.chance(0.4)) own[name] = random.chance(0.3) ? miswired(text, random) : text;
  const made = [];
  for (const name of [...['module', 'Inner'].slice(random.below(3)), 'Top']) {
    own[name] = randomChip(name, made, own, random);
    made.push(name);
  }
  return own;
}

function shuffled(items, random) {
  const left = [...items];
  return items.map(() => left.splice(random.below(left.length), 1)[0]);
}

const range = (name, low, width) => `${name}[${low}${width > 1 ? `..${low + width - 1}` : ''}]`;

function randomChip(name, made, own, random) {
  const names = shuffled(PIN_NAMES, random);
  const newPin = () => ({ name: names.pop(), width: random.pick([1, 16, 16, random.between(2, 15)]) });
  const inputs = random.times(random.between(2, 4), newPin);
  const outputs = random.times(random.between(2, 4), () => ({ ...newPin(), written: 0 }));
  const internal = [];

  const feed = ({ name: pin, width }) => {
    const connections = [];
    for (let low = 0, count; low < width; low += count) {
      const room = width - low;
      const fitting = internal.filter((each) => each.width <= room);
      const input = random.pick(inputs);
      let source;
      if (fitting.length > 0 && random.chance(0.6)) ({ name: source, width: count } = random.pick(fitting));
      else if (random.chance(0.2))
        [source, count] = [random.pick(['true', 'false', '']), random.between(1, room)];
      else {
        const most = Math.min(room, input.width);
        count = random.pick([most, random.between(1, most)]);
        source = range(input.name, random.between(0, input.width - count), count);
      }
      if (source) connections.push(`${count === width ? pin : range(pin, low, count)}=${source}`);
    }
    return connections;
  };

  const drain = ({ name: pin, width }) => {
    const connections = random.times(random.between(1, 2), () => {
      const count = random.pick([width, random.between(1, width)]);
      internal.push({ name: `w${internal.length + 2}`, width: count });
      return `${range(pin, random.between(0, width - count), count)}=${internal.at(-1).name}`;
    });
    const output = random.pick(outputs);
    const count = random.between(0, Math.min(width, output.width - output.written));
    if (count > 0)
      connections.push(
        `${range(pin, random.between(0, width - count), count)}=${range(output.name, output.written, count)}`,
      );
    output.written += count;
    return connections;
  };

  const parts = random.times(random.between(3, 8), () => {
    const chip = made.length > 0 && random.chance(0.25) ? random.pick(made) : random.pick(PARTS);
    const pins = pinsIn(own[chip] ?? STOCK[chip]);
    // What a clocked part only stores is wired last, so it may come from any part.
    const late = pins.inputs.filter((pin) => CLOCKED.includes(chip) && pin.name !== 'address');
    const early = pins.inputs.filter((pin) => !late.includes(pin)).flatMap(feed);
    return { chip, late, connections: [...early, ...pins.outputs.flatMap(drain)] };
  });
  const lines = parts.map(
    ({ chip, late, connections }) =>
      `${chip}(${shuffled([...connections, ...late.flatMap(feed)], random).join(', ')});`,
  );
  const declare = (pins) => pins.map((pin) => `${pin.name}[${pin.width}]`).join(', ');
  return hdl(name, declare(inputs), declare(outputs), shuffled(lines, random).join('\n'));
}
