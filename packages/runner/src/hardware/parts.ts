// Finds the places in a user's computer at which it can be watched.
import { KBD, SCREEN } from '@n2t/hack';
import { chipsIn, type Circuit, type Netlist, type Node, type Store } from '@n2t/hardware';
import { fail } from '@n2t/source';

export type Memory = Extract<Store, { kind: 'memory' }>['memory'];

const CPU_PINS = ['inM', 'instruction', 'reset', 'outM', 'writeM', 'addressM', 'pc'] as const;
const REGIONS = [
  { name: 'RAM16K', start: 0, end: SCREEN },
  { name: 'Screen', start: SCREEN, end: KBD },
] as const;
const WORD_MASK = 0xffff;
export const ADDRESS_WIDTH = 15;

export interface Region {
  readonly name: string;
  readonly start: number;
  readonly end: number;
  /** Only a built-in chip's words can be reached from outside. */
  readonly memory: Memory | undefined;
}

/** Two pins that the book's Computer joins. */
export interface Wire {
  readonly from: readonly [name: string, node: Node];
  readonly to: readonly [name: string, node: Node];
}

export interface ComputerParts {
  readonly cpu: Readonly<Record<(typeof CPU_PINS)[number], Node>>;
  readonly rom: Memory;
  readonly regions: readonly Region[];
  /** The registers, where they can be told from the rest of the circuit. */
  readonly a: Node | undefined;
  readonly d: Node | undefined;
  /** The wires that choose an instruction, and those between the CPU and the Memory. */
  readonly fetchWires: readonly Wire[];
  readonly memoryWires: readonly Wire[];
}

export function findParts(circuit: Circuit): ComputerParts {
  const { chip, netlist } = circuit;
  const refuse = (message: string, help = 'a Hack computer is a ROM32K, a CPU and a Memory'): never =>
    fail(chip.span, `${message}, so no program can run on it`, { help });
  const memoryOf = (name: string): Memory | undefined => {
    const store = circuit.storeOf(name);
    return store?.kind === 'memory' ? store.memory : undefined;
  };

  for (const each of chipsIn(chip).reverse())
    if (each.kind === 'composite' && each.parts.length === 0)
      fail(each.span, `${each.name} has no parts yet, so no program can run on this computer`);
  const rom = memoryOf('ROM32K') ?? refuse(`${chip.name} has no built-in ROM32K`);
  if (!circuit.hasPart('CPU')) refuse(`${chip.name} has no CPU`);
  const cpu = Object.fromEntries(
    CPU_PINS.map((pin) => [
      pin,
      circuit.pinOfPart('CPU', pin) ??
        refuse(`the CPU of ${chip.name} has no pin ${pin}`, `the book's CPU has ${CPU_PINS.join(', ')}`),
    ]),
  ) as ComputerParts['cpu'];

  const wire = (from: string, to: string): Wire[] => {
    const [source, sink] = [from, to].map((name) =>
      circuit.pinOfPart(...(name.split('.') as [string, string])),
    );
    return source === undefined || sink === undefined ? [] : [{ from: [from, source], to: [to, sink] }];
  };
  const a = registerBehind(netlist, cpu.addressM);
  return {
    cpu,
    rom,
    regions: REGIONS.map((region) => ({ ...region, memory: memoryOf(region.name) })),
    a,
    d: findD(circuit, a, registerBehind(netlist, cpu.pc)),
    fetchWires: [
      { from: ['reset', netlist.constant(0)], to: ['CPU.reset', cpu.reset] },
      ...wire('CPU.pc', 'ROM32K.address'),
      ...wire('ROM32K.out', 'CPU.instruction'),
    ],
    memoryWires: [
      ...wire('CPU.addressM', 'Memory.address'),
      ...wire('CPU.writeM', 'Memory.load'),
      ...wire('CPU.outM', 'Memory.in'),
      ...wire('Memory.out', 'CPU.inM'),
    ],
  };
}

/** By wiring and not by name, since many CPUs use a plain `Register`. */
function registerBehind(netlist: Netlist, address: Node): Node | undefined {
  const [source] = netlist.inputsOf(address);
  const isRegister = netlist.registers.some(({ state }) => state === source);
  return isRegister && netlist.field(source, 0, ADDRESS_WIDTH) === address ? source : undefined;
}

/** The `DRegister`, or else the one register that is left beside A and PC. */
function findD(circuit: Circuit, a: Node | undefined, pc: Node | undefined): Node | undefined {
  const { netlist } = circuit;
  const named = circuit.storeOf('DRegister');
  if (named?.kind === 'register' && named.register.state !== a) return named.register.state;
  const others = netlist.registers.map(({ state }) => state).filter((state) => state !== a && state !== pc);
  return others.length === 1 && netlist.bitsOf(others[0]) === WORD_MASK ? others[0] : undefined;
}
