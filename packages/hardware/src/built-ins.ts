// The chips of the book, each defined once. The simulator, the proofs and the Verilog all come from these.
import type { Behaviour, BuiltIn, Pin } from './chip';
import type { Netlist, Node } from './circuit/netlist';

type Compute = (net: Netlist, inputs: readonly Node[]) => Node[];

const WORD = 16;

function chip(name: string, inputs: string, outputs: string, behaviour: Behaviour): BuiltIn {
  const [ins, outs] = [inputs, outputs].map(pinsOf);
  const { kind } = behaviour;
  const unclocked = kind === 'logic' ? [...ins.keys()] : kind === 'memory' ? [ins.length - 1] : [];
  return {
    kind: 'built-in',
    name,
    inputs: ins,
    outputs: outs,
    dependencies: outs.map(() => unclocked),
    behaviour,
  };
}

/** From `a[16] b[16] sel`. */
function pinsOf(text: string): Pin[] {
  return [...text.matchAll(/(\w+)(?:\[(\d+)\])?/g)].map((match) => ({
    name: match[1],
    width: Number(match.at(2) ?? 1),
  }));
}

function logic(name: string, inputs: string, outputs: string, compute: Compute): BuiltIn {
  return chip(name, inputs, outputs, { kind: 'logic', compute });
}

/** The selector comes last. */
const multiplex: Compute = (net, inputs) => {
  const selector = inputs[inputs.length - 1];
  let choices = inputs.slice(0, -1);
  for (let bit = 0; choices.length > 1; bit++) {
    const pairs = choices;
    choices = pairs
      .slice(0, pairs.length / 2)
      .map((_, at) => net.select(net.bit(selector, bit), pairs[2 * at + 1], pairs[2 * at]));
  }
  return choices;
};

function demultiplex(ways: number): Compute {
  return (net, [value, selector]) =>
    Array.from({ length: ways }, (_, way) =>
      net.and(value, net.isZero(net.xor(selector, net.constant(way)))),
    );
}

const addBits: Compute = (net, inputs) => {
  const sum = inputs.reduce((total, bit) => net.add(total, bit));
  return [net.bit(sum, 0), net.bit(sum, 1)];
};

const alu: Compute = (net, [x, y, zx, nx, zy, ny, f, no]) => {
  const negatedIf = (flag: Node, value: Node): Node => net.select(flag, net.not(value, WORD), value);
  const prepared = (value: Node, zero: Node, negate: Node): Node =>
    negatedIf(negate, net.select(zero, net.constant(0), value));
  const [left, right] = [prepared(x, zx, nx), prepared(y, zy, ny)];
  const out = negatedIf(no, net.select(f, net.add(left, right), net.and(left, right)));
  return [out, net.isZero(out), net.bit(out, WORD - 1)];
};

const REGISTER: Behaviour = {
  kind: 'register',
  next: (net, [value, load], state) => net.select(load, value, state),
};

const COUNTER: Behaviour = {
  kind: 'register',
  next: (net, [value, load, inc, reset], state) =>
    net.select(reset, net.constant(0), net.select(load, value, net.add(state, inc))),
};

function ram(name: string, addressWidth: number): BuiltIn {
  return chip(name, `in[16] load address[${addressWidth}]`, 'out[16]', {
    kind: 'memory',
    words: 2 ** addressWidth,
  });
}

const ALL: readonly BuiltIn[] = [
  logic('Nand', 'a b', 'out', (net, [a, b]) => [net.not(net.and(a, b), 1)]),
  logic('Not', 'in', 'out', (net, [value]) => [net.not(value, 1)]),
  logic('And', 'a b', 'out', (net, [a, b]) => [net.and(a, b)]),
  logic('Or', 'a b', 'out', (net, [a, b]) => [net.or(a, b)]),
  logic('Xor', 'a b', 'out', (net, [a, b]) => [net.xor(a, b)]),
  logic('Mux', 'a b sel', 'out', multiplex),
  logic('DMux', 'in sel', 'a b', demultiplex(2)),
  logic('Not16', 'in[16]', 'out[16]', (net, [value]) => [net.not(value, WORD)]),
  logic('And16', 'a[16] b[16]', 'out[16]', (net, [a, b]) => [net.and(a, b)]),
  logic('Or16', 'a[16] b[16]', 'out[16]', (net, [a, b]) => [net.or(a, b)]),
  logic('Mux16', 'a[16] b[16] sel', 'out[16]', multiplex),
  logic('Or8Way', 'in[8]', 'out', (net, [value]) => [net.not(net.isZero(value), 1)]),
  logic('Mux4Way16', 'a[16] b[16] c[16] d[16] sel[2]', 'out[16]', multiplex),
  logic('Mux8Way16', 'a[16] b[16] c[16] d[16] e[16] f[16] g[16] h[16] sel[3]', 'out[16]', multiplex),
  logic('DMux4Way', 'in sel[2]', 'a b c d', demultiplex(4)),
  logic('DMux8Way', 'in sel[3]', 'a b c d e f g h', demultiplex(8)),

  logic('HalfAdder', 'a b', 'sum carry', addBits),
  logic('FullAdder', 'a b c', 'sum carry', addBits),
  logic('Add16', 'a[16] b[16]', 'out[16]', (net, [a, b]) => [net.add(a, b)]),
  logic('Inc16', 'in[16]', 'out[16]', (net, [value]) => [net.add(value, net.constant(1))]),
  logic('ALU', 'x[16] y[16] zx nx zy ny f no', 'out[16] zr ng', alu),

  chip('DFF', 'in', 'out', { kind: 'register', next: (_, [value]) => value }),
  chip('Bit', 'in load', 'out', REGISTER),
  ...['Register', 'ARegister', 'DRegister'].map((name) => chip(name, 'in[16] load', 'out[16]', REGISTER)),
  chip('PC', 'in[16] load inc reset', 'out[16]', COUNTER),
  ram('RAM8', 3),
  ram('RAM64', 6),
  ram('RAM512', 9),
  ram('RAM4K', 12),
  ram('RAM16K', 14),

  ram('Screen', 13),
  chip('Keyboard', '', 'out[16]', { kind: 'keyboard' }),
  chip('ROM32K', 'address[15]', 'out[16]', { kind: 'memory', words: 2 ** 15 }),
];

export const BUILT_INS: ReadonlyMap<string, BuiltIn> = new Map(ALL.map((each) => [each.name, each]));
