// The body of a built-in chip's module, from the same definition that the simulator runs.
import type { BuiltIn } from '../chip';
import { maskOf, Netlist, type Node, Op } from '../circuit/netlist';
import { declare, join, type Module, slice } from './module';

export function builtInBody({ behaviour, inputs, outputs }: BuiltIn, module: Module): string[] {
  const netlist = new Netlist();
  const nodes = inputs.map(({ width }) => netlist.input(width));
  const wires = new Wires(netlist, module, nodes);
  const [out] = module.outputs;
  switch (behaviour.kind) {
    case 'logic': {
      const assigns = behaviour
        .compute(netlist, nodes)
        .map((node, at) => `assign ${module.outputs[at]} = ${wires.read(node, outputs[at].width)};`);
      return [...wires.lines, ...assigns];
    }
    case 'register': {
      const [{ width }] = outputs;
      const { state } = netlist.register(width);
      const name = wires.name(state, 'state');
      const next = wires.read(behaviour.next(netlist, nodes, state), width);
      return [
        `${declare('reg', width, name)} = ${width}'d0;`,
        ...wires.lines,
        `always @(posedge ${module.clock}) ${name} <= ${next};`,
        `assign ${out} = ${name};`,
      ];
    }
    case 'memory':
      return memoryBody(behaviour.words, module);
    case 'keyboard':
      return [`assign ${out} = ${module.key};`];
  }
}

function memoryBody(size: number, { clock, inputs, outputs: [out] }: Module): string[] {
  const [value, load] = inputs;
  const word = `words[${inputs[inputs.length - 1]}]`;
  return [
    `reg [15:0] words [0:${size - 1}];`,
    'integer i;',
    'initial begin',
    `  for (i = 0; i < ${size}; i = i + 1) words[i] = 16'd0;`,
    ...(clock ? [] : ['  `ifdef ROM_FILE', '  $readmemb(`ROM_FILE, words);', '  `endif']),
    'end',
    ...(clock ? [`always @(posedge ${clock}) if (${load}) ${word} <= ${value};`] : []),
    `assign ${out} = ${word};`,
  ];
}

/** A wire for each node that is read. Every operand is cut or padded to its exact width, as linters want. */
class Wires {
  readonly lines: string[] = [];
  private readonly names: Map<Node, string>;

  constructor(
    private readonly netlist: Netlist,
    private readonly module: Module,
    inputs: readonly Node[],
  ) {
    this.names = new Map(inputs.map((node, at) => [node, module.inputs[at]]));
  }

  name(node: Node, wanted: string): string {
    const name = this.module.names.claim(wanted);
    this.names.set(node, name);
    return name;
  }

  read(node: Node, width: number, low = 0): string {
    const { netlist } = this;
    if (netlist.opOf(node) === Op.Constant)
      return `${width}'d${(netlist.bitsOf(node) >> low) & maskOf(width)}`;
    const own = this.widthOf(node);
    const count = Math.min(width, own - low);
    const bits = slice(this.names.get(node) ?? this.define(node), own, low, count);
    return join(count < width ? [`${width - count}'d0`, bits] : [bits]);
  }

  private define(node: Node): string {
    const expression = this.expressionFor(node);
    const name = this.name(node, `w${this.lines.length + 1}`);
    this.lines.push(`${declare('wire', this.widthOf(node), name)} = ${expression};`);
    return name;
  }

  private expressionFor(node: Node): string {
    const [a, b, c] = this.netlist.operandsOf(node);
    const [op, width] = [this.netlist.opOf(node), this.widthOf(node)];
    const binary = (sign: string): string => `${this.read(a, width)} ${sign} ${this.read(b, width)}`;
    switch (op) {
      case Op.And:
        return binary('&');
      case Op.Or:
        return binary('|');
      case Op.Xor:
        return this.netlist.opOf(b) === Op.Constant && this.netlist.bitsOf(b) === maskOf(width)
          ? `~${this.read(a, width)}`
          : binary('^');
      case Op.Add:
        return binary('+');
      case Op.ShiftLeft:
        return join([this.read(a, width - b), `${b}'d0`]);
      case Op.ShiftRight:
        return this.read(a, width, b);
      case Op.IsZero:
        return `~|${this.read(a, this.widthOf(a))}`;
      case Op.Select:
        return `${this.read(a, 1)} ? ${this.read(b, width)} : ${this.read(c, width)}`;
      case Op.Constant:
      case Op.Input:
      case Op.State:
      case Op.Read:
        throw new Error(`${Op[op]} is not computed from other nodes`);
    }
  }

  private widthOf(node: Node): number {
    return 32 - Math.clz32(this.netlist.bitsOf(node));
  }
}
