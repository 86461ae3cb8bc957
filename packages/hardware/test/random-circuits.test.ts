// One circuit gives the same values gate by gate, in the simulator's two engines, and as Verilog.
import { elaborate, printVerilog, Simulator } from '@n2t/hardware';
import { unwrap } from '@n2t/source';
import { GATE_CHIPS, miswired, pinsIn } from '#test/gate-chips';
import { GateEvaluator } from '#test/gate-evaluator';
import { describeWithIcarus, simulate } from '#test/icarus';
import { forSeeds, Random } from '#test/random';
import { chipFrom, randomChips } from '#test/random-chips';

/** At each step the inputs are set, and the outputs are read before and after some cycles. */
function stepsFor({ inputs }, random, count = 24) {
  return random.times(count, () => ({
    values: inputs.map(({ width }) => random.pick([random.word(), random.below(2 ** 16)]) & (2 ** width - 1)),
    cycles: random.pick([1, 1, 2, 3]),
  }));
}

function drive({ inputs, outputs }, steps, { set, get, run }) {
  const read = () => outputs.map(({ name }) => get(name)).join(' ');
  return steps.flatMap(({ values, cycles }) => {
    inputs.forEach(({ name }, at) => set(name, values[at]));
    const before = read();
    run(cycles);
    return [before, read()];
  });
}

function byGates(name, own, steps) {
  const gates = new GateEvaluator(name, own);
  return drive(pinsIn(own[name]), steps, {
    set: (pin, value) => gates.set(pin, value),
    get: (pin) => gates.get(pin),
    run: (cycles) => Array.from({ length: cycles }, () => gates.cycle()),
  });
}

function bySimulator(chip, steps, { prove, engine }) {
  const circuit = unwrap(elaborate(chip, { prove }));
  const simulator = new Simulator(circuit, { engine });
  return drive(chip, steps, {
    set(pin, value) {
      simulator.set(circuit.pins.get(pin), value);
      simulator.evaluate();
    },
    get: (pin) => simulator.valueOf(circuit.pins.get(pin)),
    run: (cycles) => simulator.run(cycles),
  });
}

/** The bench connects ports by their order, so it needs none of their names. */
function byIcarus(chip, steps) {
  const verilog = unwrap(printVerilog(chip));
  const isClocked = /^module .*\n {2}input clk,/.test(verilog.slice(verilog.indexOf('\nmodule ') + 1));
  const [inputs, outputs] = [chip.inputs.map((_, at) => `i${at}`), chip.outputs.map((_, at) => `o${at}`)];
  const show = `#1 $display("${outputs.map(() => '%0d').join(' ')}", ${outputs});`;
  const bench = `module bench;
    reg clk = 0;
    ${chip.inputs.map(({ width }, at) => `reg [${width - 1}:0] i${at};`).join('\n')}
    ${chip.outputs.map(({ width }, at) => `wire [${width - 1}:0] o${at};`).join('\n')}
    ${chip.name} chip (${[...(isClocked ? ['clk'] : []), ...inputs, ...outputs]});
    initial begin
      ${steps
        .map(({ values, cycles }) => {
          const settings = values.map((value, at) => `i${at} = ${value};`).join(' ');
          return `${settings} ${show} repeat (${cycles}) begin #1 clk = 1; #1 clk = 0; end ${show}`;
        })
        .join('\n')}
    end
  endmodule`;
  return simulate({ 'chip.v': verilog, 'bench.v': bench });
}

/** A chip whose only part is the named one. */
function around(name) {
  const { inputs, outputs } = pinsIn(GATE_CHIPS[name]);
  const connections = [...inputs, ...outputs].map((pin) => `${pin.name}=${pin.name}`);
  return GATE_CHIPS[name]
    .replace(name, 'Top')
    .replace(/PARTS:[^]*/, `PARTS: ${name}(${connections.join(', ')}); }`);
}

function draw(own, random, count) {
  const chip = chipFrom('Top', own);
  const steps = stepsFor(chip, random, count);
  return { chip, steps, expected: byGates('Top', own, steps) };
}

test('random circuits run the same in both engines, with and without proved parts', () => {
  forSeeds(80, (random) => {
    const { chip, steps, expected } = draw(randomChips(random), random);
    for (const engine of ['interpreter', 'compiled'])
      for (const prove of [false, true])
        expect(bySimulator(chip, steps, { engine, prove })).toEqual(expected);
  });
});

test('a miswired version of a built-in keeps its mistake when parts are proved', () => {
  const names = Object.keys(GATE_CHIPS).filter((name) => !name.startsWith('RAM'));
  forSeeds(160, (random) => {
    const name = random.pick(names);
    const own = { Top: around(name), [name]: miswired(GATE_CHIPS[name], random) };
    const { chip, steps, expected } = draw(own, random, 60);
    expect(bySimulator(chip, steps, { engine: 'interpreter', prove: true })).toEqual(expected);
  });
});

describeWithIcarus('the tests of Verilog in Icarus', () => {
  test('random circuits run the same', () => {
    forSeeds(60, (random) => {
      const { chip, steps, expected } = draw(randomChips(random), random);
      expect(byIcarus(chip, steps)).toEqual(expected);
    });
  });

  test.each(Object.keys(GATE_CHIPS))('the built-in %s runs as its gates do', (name) => {
    const { chip, steps, expected } = draw({ Top: around(name) }, new Random(1), 60);
    expect(byIcarus(chip, steps)).toEqual(expected);
  });
});
