import { Computer } from '@n2t/emulator';
import { assemble } from '@n2t/hack';
import { unwrap } from '@n2t/source';
import { VmInterpreter } from '@n2t/vm';
import { forSeeds } from '#test/random';
import { linked } from '#test/sources';
import { translate } from '../src';
import { randomProgram } from '#test/random-vm';

const range = (first, end) => Array.from({ length: end - first }, (_, index) => first + index);
const ALWAYS_COMPARED = [...range(0, 13), ...range(16, 40), ...range(3000, 3020), ...range(16384, 16400)];

/** The first address at which the two differ, leaving out the words that are the translator's own. */
function firstDifference(vm, hack) {
  const returnAddresses = new Set();
  for (let frame = vm[1]; frame > 256 && !returnAddresses.has(frame - 5); frame = vm[frame - 4])
    returnAddresses.add(frame - 5);
  const differs = (address) => vm[address] !== hack[address] && !returnAddresses.has(address);
  return ALWAYS_COMPARED.find(differs) ?? range(256, vm[0]).find(differs);
}

/** The ROM address of each function and label that is left, with the VM command that comes next there. */
function meetingPoints(program, labels) {
  const points = new Map();
  for (const { name, commands } of program.routines) {
    commands.forEach((command, index) => {
      const address = labels.get(
        command.kind === 'label' ? `${name}$${command.name}` : command.kind === 'function' && name,
      );
      const next = commands.slice(index).find(({ kind }) => kind !== 'label');
      if (address !== undefined && next) points.set(address, [...(points.get(address) ?? []), next]);
    });
  }
  return points;
}

function check(files, level, random) {
  const program = linked(files);
  const { assembly } = translate(program, level);
  const { value: rom } = assemble(assembly);
  if (!rom) return false;
  const vm = new VmInterpreter(program);
  const hack = new Computer(rom.words, { engine: 'interpreter' });
  for (const address of [...range(1, 1200), ...ALWAYS_COMPARED])
    vm.ram[address] = hack.ram[address] = random.word();
  vm.ram[1] = hack.ram[1] = 0;
  vm.boot();

  // Wherever Hack comes to a label, the VM must come to it too, in the same state.
  const points = meetingPoints(program, rom.labels);
  const ends = new Set([...rom.labels].filter(([name]) => /\$end/.test(name)).map(([, address]) => address));
  let stop = 'limit';
  while (!ends.has(hack.pc)) {
    const commands = points.get(hack.pc);
    while (
      commands &&
      !(commands.includes(vm.siteAt(vm.pc)?.command) && firstDifference(vm.ram, hack.ram) === undefined)
    ) {
      if (stop !== 'limit')
        throw new Error(`the VM never matched ROM[${hack.pc}]:\n${Object.values(files).join('\n')}`);
      stop = vm.run(1);
    }
    if (hack.run(1) !== 'limit' || hack.cycles > 1e7)
      throw new Error(`Hack went astray at ${hack.pc}: ${hack.fault}`);
  }
  expect(vm.run(1e7)).toBe('end');
  expect(firstDifference(vm.ram, hack.ram)).toBeUndefined();
  return true;
}

describe.each([0, 1])('-O%d', (level) => {
  test('random programs agree with the VM interpreter at every label, every function and the end', () => {
    let [tried, fitted] = [0, 0];
    forSeeds(level === 0 ? 100 : 400, (random) => {
      tried++;
      if (check(randomProgram(random), level, random)) fitted++;
    });
    expect(fitted).toBeGreaterThan(tried * 0.9);
  });

  test('comparisons are right for every pair of edge values, however the operands are given', () => {
    const edges = [-32768, -32767, -20000, -2, -1, 0, 1, 2, 20000, 32766, 32767];
    const literal = (value) => (value < 0 ? `push constant ${~value}; not` : `push constant ${value}`);
    const truths = { lt: (x, y) => x < y, gt: (x, y) => x > y, eq: (x, y) => x === y };
    for (const [operator, truth] of Object.entries(truths)) {
      for (const [x, y] of edges.flatMap((x) => edges.map((y) => [x, y]))) {
        const forms = [
          'push temp 0; push temp 1',
          `push temp 0; ${literal(y)}`,
          `${literal(x)}; push temp 1`,
          `push temp 0; push temp 2; or; ${literal(y)}`,
          'push temp 0; push temp 2; or; push temp 1',
          'push temp 0; push temp 1; label BOTH_PUSHED',
        ];
        const code = forms.map((form, index) => `${form}; ${operator}; pop static ${index}`).join('; ');
        const computer = new Computer(unwrap(assemble(translate(linked(code), level).assembly)).words, {
          engine: 'interpreter',
        });
        computer.ram.set([256, 0, 0, 0, 0, x, y]);
        computer.run(1000);
        expect([operator, x, y, ...computer.ram.slice(16, 16 + forms.length)]).toEqual([
          operator,
          x,
          y,
          ...forms.map(() => (truth(x, y) ? -1 : 0)),
        ]);
      }
    }
  });
});
