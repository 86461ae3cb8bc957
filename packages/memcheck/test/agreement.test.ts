import { SourceFile, unwrap } from '@n2t/source';
import { linkSources } from '@n2t/toolchain';
import { VmInterpreter } from '@n2t/vm';
import { forSeeds } from '#test/random';
import { randomHeapProgram } from '#test/random-heap';
import { randomJack } from '#test/random-jack';
import { MemoryChecker } from '../src';

function booted(program) {
  const vm = new VmInterpreter(program);
  vm.boot();
  return vm;
}

test('the fast path, the definition and the plain interpreter agree wherever they are stopped', () => {
  forSeeds(60, (random) => {
    const files = random.chance(0.5) ? randomJack(random) : randomHeapProgram(random).wrong;
    const program = unwrap(
      linkSources(
        Object.entries(files).map(([name, text]) => new SourceFile(name, text)),
        {},
      ),
    );
    const plain = booted(program);
    const checked = [false, true].map((slowly) => {
      const [vm, errors] = [booted(program), []];
      const stopsAt = ({ message, notes }) => (errors.push([vm.cycles, message, notes]), false);
      return { vm, errors, checker: new MemoryChecker(vm, { slowly, stopsAt }) };
    });
    for (let stretch = 0, stop = 'limit'; stretch < 12 && stop === 'limit'; stretch++) {
      const steps = random.pick([1, 50, 4000]) + random.below(100);
      stop = plain.run(steps);
      for (const { vm, checker } of checked) {
        expect([checker.run(steps), vm.pc, vm.cycles]).toEqual([stop, plain.pc, plain.cycles]);
        expect(Buffer.from(vm.ram.buffer).equals(Buffer.from(plain.ram.buffer))).toBe(true);
      }
    }
    expect(checked[0].errors).toEqual(checked[1].errors);
  });
});
