// A Computer has no outputs, so it is judged by what it asks of its ROM and its Memory.
import { encodeCompute, KBD } from '@n2t/hack';
import { chipsIn, type Circuit, type Node } from '@n2t/hardware';
import { type Bench, hasPinsOf, inputsOf, pinOf, type Probe, type Specification } from './bench';
import { describeRun } from './book-words';
import { CPU } from './cpu';
import { addressSpace, keyOf, MEMORY } from './memory';
import {
  ADDRESS_BITS,
  drawInstruction,
  execute,
  instructionAt,
  registersIn,
  singleInstructions,
} from './processor';

const CYCLES = 12;
const RESET_ONE_IN = 16;
const PARTS = ['ROM32K', 'CPU', 'Memory'];

export const COMPUTER: Specification = {
  inputs: [{ name: 'reset', width: 1 }],
  outputs: [],
  needs: ['ROM32K', 'Memory'],
  notJudged: [...(CPU.notJudged ?? []), ...(MEMORY.notJudged ?? [])],
  benchFor(circuit) {
    const { netlist: net } = circuit;
    const [[reset], instruction] = [inputsOf(circuit, COMPUTER.inputs), net.input(16)];
    const registers = registersIn(net);
    const address = net.field(registers.a.state, 0, ADDRESS_BITS);
    const { model, out: m, isReadable, isWritable } = addressSpace(net, address, circuit.key);
    const { outM, writeM, readsM, isUnnamed } = execute(net, registers, instruction, m, reset.node);
    model.write = { value: outM, load: writeM };
    const isOutside = net.or(
      net.and(writeM, net.not(isWritable, 1)),
      net.and(readsM, net.not(isReadable, 1)),
    );

    const probe = (part: string, pin: string, width: number, expected: Node, when?: Node): Probe => {
      return { name: `the ${part}'s ${pin}`, width, actual: pinOf(circuit, pin, part), expected, when };
    };
    const roles = {
      write: probe('Memory', 'load', 1, writeM),
      value: probe('Memory', 'in', 16, outM, writeM),
      address: probe('Memory', 'address', ADDRESS_BITS, address, net.or(writeM, readsM)),
      pc: probe('ROM32K', 'address', ADDRESS_BITS, registers.pc.state),
    };
    const rom = circuit.storeOf('ROM32K');
    const isTheBooks = hasTheBooksWiring(circuit);
    const bench: Bench = {
      circuit,
      inputs: [instructionAt(instruction), reset, keyOf(circuit)],
      probes: Object.values(roles),
      probesAfter: [roles.pc],
      isOpen: net.or(isUnnamed, isOutside),
      // The program is written as it runs, so that a trial is a list of instructions wherever they jump.
      prepare(simulator, [word]) {
        if (rom?.kind === 'memory')
          simulator.wordsOf(rom.memory)[simulator.valueOf(registers.pc.state)] = word;
      },
      edgeCases: () => [
        ...[0, 1, ...singleInstructions()].map((word) => [[word, 0, 0]]),
        [KBD, encodeCompute('D', 'M', ''), 0, encodeCompute('M', 'D', '')].map((word) => [word, 0, 1]),
      ],
      draw(dice) {
        const places = [dice.value(ADDRESS_BITS), dice.below(KBD), KBD];
        return Array.from({ length: CYCLES }, () => [
          dice.below(3) === 0 ? dice.pick(places) : drawInstruction(dice),
          Number(dice.below(RESET_ONE_IN) === 0),
          dice.value(16),
        ]);
      },
      prove: () => ({ isProved: isTheBooks }),
      describe: (mismatch) => describeRun(bench, { ...registers, m, roles }, mismatch),
    };
    return bench;
  },
};

/** Then it is right if its CPU and its Memory are, which are judged by themselves. */
function hasTheBooksWiring(circuit: Circuit): boolean {
  const { parts } = circuit.chip;
  const chips = chipsIn(circuit.chip);
  const isAlone = (name: string): boolean =>
    parts.some((part) => part.chip.name === name) &&
    chips
      .flatMap((chip) => (chip.kind === 'composite' ? chip.parts : []))
      .filter(({ chip }) => chip.name === name).length === 1;
  const hasCpu = parts.some(({ chip }) => chip.name === 'CPU' && hasPinsOf(chip, CPU));
  if (!hasCpu || !PARTS.every(isAlone)) return false;
  const [rom, cpu, memory] = PARTS.map((part) => (pin: string) => pinOf(circuit, pin, part));
  return [
    [rom('address'), cpu('pc')],
    [cpu('instruction'), rom('out')],
    [cpu('inM'), memory('out')],
    [cpu('reset'), pinOf(circuit, 'reset')],
    [memory('in'), cpu('outM')],
    [memory('load'), cpu('writeM')],
    [memory('address'), cpu('addressM')],
  ].every(([input, source]) => input === source);
}
