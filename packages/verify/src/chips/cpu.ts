import { Bit, encodeCompute } from '@n2t/hack';
import { type Bench, inputsOf, pinOf, type Specification, type Step, type Trial } from './bench';
import { describeRun } from './book-words';
import { type Case, proveByInduction } from './induction';
import {
  ADDRESS_BITS,
  drawInstruction,
  execute,
  instructionAt,
  OPERATION,
  OPERATIONS,
  registersIn,
  singleInstructions,
} from './processor';

const CYCLES = 12;
const RESET_ONE_IN = 16;

/** An A-instruction steers the ALU too, though to no effect, so it is proved in eight pieces. */
const CASES: readonly Case[] = [
  ...OPERATIONS.map((value) => ({ position: 0, mask: OPERATION, value })),
  ...Array.from({ length: 8 }, (_, piece) => ({
    position: 0,
    mask: Bit.compute | Bit.readM | Bit.zeroX | Bit.notX,
    value: piece * Bit.notX,
  })),
];

export const CPU: Specification = {
  inputs: [
    { name: 'inM', width: 16 },
    { name: 'instruction', width: 16 },
    { name: 'reset', width: 1 },
  ],
  outputs: [
    { name: 'outM', width: 16 },
    { name: 'writeM', width: 1 },
    { name: 'addressM', width: ADDRESS_BITS },
    { name: 'pc', width: ADDRESS_BITS },
  ],
  notJudged: ['outM while writeM is 0', 'instructions that the book does not define'],
  benchFor(circuit) {
    const { netlist: net } = circuit;
    const [inM, instruction, reset] = inputsOf(circuit, CPU.inputs);
    const registers = registersIn(net);
    const { a, d, pc } = registers;
    const { outM, writeM, isUnnamed } = execute(net, registers, instruction.node, inM.node, reset.node);
    const expected = [outM, writeM, net.field(a.state, 0, ADDRESS_BITS), pc.state];
    const [value, write, ...clocked] = CPU.outputs.map((pin, at) => ({
      ...pin,
      actual: pinOf(circuit, pin.name),
      expected: expected[at],
    }));
    const roles = { value: { ...value, when: writeM }, write, address: clocked[0], pc: clocked[1] };
    const bench: Bench = {
      circuit,
      inputs: [instructionAt(instruction.node), reset, inM],
      probes: [write, roles.value, ...clocked],
      probesAfter: clocked,
      isOpen: isUnnamed,
      edgeCases: () => [0, 1, ...singleInstructions()].map((word) => [[word, 0, 0]]),
      draw: (dice) =>
        Array.from({ length: CYCLES }, () => [
          drawInstruction(dice),
          Number(dice.below(RESET_ONE_IN) === 0),
          dice.value(16),
        ]),
      prove: () => proveByInduction(bench, { state: [a, d, pc], cases: CASES, trialFor }),
      describe: (mismatch) => describeRun(bench, { ...registers, m: inM.node, roles }, mismatch),
    };
    return bench;
  },
};

function trialFor([a, d, pc]: readonly number[], step: Step): Trial {
  return [
    [encodeCompute('A', 'M', ''), 0, pc],
    [encodeCompute('D', 'M', ''), 0, d],
    [encodeCompute('A', 'M', 'JMP'), 0, a],
    step,
    [encodeCompute('M', 'D', ''), 0, 0],
    [encodeCompute('M', 'A', ''), 0, 0],
  ];
}
