import { forSeeds } from '#test/random';
import { randomProgram } from '#test/random-vm';
import { linked } from '#test/sources';
import { FastVm, VmInterpreter } from '../src';

function stateOf(vm, stop) {
  return { stop, pc: vm.pc, steps: vm.cycles, reads: vm.keyboardReads, fault: vm.fault };
}

function expectSameRun(machines, steps) {
  const [expected, actual] = machines.map((vm) => stateOf(vm, vm.run(steps)));
  expect(actual).toEqual(expected);
  const [first, second] = machines.map(({ ram }) => Buffer.from(ram.buffer, 0, ram.byteLength));
  expect(first.equals(second)).toBe(true);
  return expected.stop;
}

test('the fast loop agrees with the plain interpreter wherever it is stopped, even with its pointers overwritten', () => {
  forSeeds(400, (random) => {
    const program = linked(randomProgram(random));
    const machines = [new VmInterpreter(program), new FastVm(program, true)];
    const both = (change) => machines.forEach(change);
    both((vm) => vm.boot());
    const breakpoint = random.below(machines[0].commandCount);
    if (random.chance(0.2)) both((vm) => vm.setBreakpoint(breakpoint));
    if (random.chance(0.3))
      both((vm) => vm.watchWrites({ belowHeap: vm.pointerWrites(), addresses: [24576] }));
    const isRough = random.chance(0.5);
    for (let stretch = 0, stop = 'limit'; stretch < 30 && stop !== 'end' && stop !== 'fault'; stretch++) {
      const [pointer, value] = [
        random.below(5),
        random.pick([0, 1, 4, 16, 21, 260, 2043, 2047, 2049, 24570, 24576, -1]),
      ];
      const watches = random.chance(0.3);
      if (isRough && random.chance(0.3)) both((vm) => (vm.ram[pointer] = value));
      both((vm) => (vm.watchKeyboard = watches));
      if (stop === 'write' || stop === 'breakpoint') both((vm) => vm.stepOverWrite());
      stop = expectSameRun(machines, random.pick([1, 5, 200]) + random.below(20));
    }
  });
});

test('it agrees on a stack overflow, and on a program with more commands than a word can number', () => {
  const padding = 'push constant 0; pop temp 0; '.repeat(34_000);
  const program = linked(`function Main.unused 0; ${padding}return
function Main.one 3; push constant 24576; pop pointer 1; push that 0; return
function Sys.init 2; call Main.one 0; call Main.one 0; call Sys.init 1; return`);
  const machines = [new VmInterpreter(program), new FastVm(program, true)];
  for (const vm of machines) vm.boot();
  expect(expectSameRun(machines, 1e6)).toBe('fault');
});
