import { Computer } from '@n2t/emulator';
import { assemble } from '@n2t/hack';
import { SourceFile, unwrap } from '@n2t/source';
import { linkSources } from '@n2t/toolchain';
import { VmInterpreter } from '@n2t/vm';
import { forSeeds } from '#test/random';
import { randomJack } from '#test/random-jack';
import { randomLoops } from '#test/random-loops';
import { randomRuns } from '#test/random-runs';
import { translate, translateWhole } from '../src';
import { randomProgram } from '#test/random-vm';

const SCREEN = 16384;

/** Runs to the end a step at a time, and lists the writes to the screen. */
function screenWrites(machine, ends) {
  const writes = [];
  while (!ends.has(machine.pc) && machine.cycles < 3e7) {
    const address = machine.nextWrite();
    const stop = machine.runToJump(1);
    if (address >= SCREEN) writes.push(address, machine.ram[address]);
    if (stop === 'fault' || stop === 'end') return [...writes, machine.fault];
  }
  return [...writes, ends.has(machine.pc) ? '' : 'endless'];
}

/** Gives the number of levels at which the program could be translated, and fitted. */
function check(files, levels, random) {
  const program = unwrap(
    linkSources(
      Object.entries(files).map(([name, text]) => new SourceFile(name, text)),
      {},
    ),
  );
  const dirt = Int16Array.from({ length: 5100 }, () => random.word());
  const vm = new VmInterpreter(program);
  vm.ram.set(dirt);
  vm.ram.fill(0, 0, 256).fill(0, SCREEN);
  vm.boot();
  const expected = screenWrites(vm, new Set([vm.entryOf('Sys.halt')]));

  return levels.filter((level) => {
    const options = { forSize: level === 's', standardMath: true, verifyEachStep: true };
    const outcome = level < 2 ? { value: translate(program, level) } : translateWhole(program, options);
    if ('reason' in outcome) return false;
    const { words, labels } = assemble(unwrap(outcome).assembly).value ?? {};
    if (!words) return false;
    const hack = new Computer(words, { engine: 'interpreter' });
    hack.ram.set(dirt);
    const ends = [...labels]
      .filter(([name]) => /^Sys\.halt$|\$end(\.\d+)?$|^Sys\.init\$returned$/.test(name))
      .map(([, address]) => address);
    const actual = screenWrites(hack, new Set(ends));
    const differs = hack.ram.findIndex((word, address) => address >= 2048 && word !== vm.ram[address]);
    if (differs >= 0 || actual.join() !== expected.join()) {
      throw new Error(
        `-O${level} differs at RAM[${differs}] (${actual.at(-1)}; ${expected.at(-1)}):\n${Object.values(files).join('\n')}`,
      );
    }
    return true;
  }).length;
}

test('random VM programs agree with the VM interpreter at -O2 and -Os', () => {
  let [tried, translated] = [0, 0];
  forSeeds(140, (random) => {
    tried += 2;
    translated += check(randomProgram(random, true), [2, 's'], random);
  });
  expect(translated).toBeGreaterThan(tried * 0.8);
});

test('random Jack programs agree at every level, in dirty RAM', () => {
  forSeeds(60, (random) =>
    expect(check(randomJack(random), [0, 1, 2, 's'], random)).toBeGreaterThanOrEqual(3),
  );
});

test('random runs of like statements agree, as tables and as they stand', () => {
  forSeeds(40, (random) => expect(check(randomRuns(random), [2, 's'], random)).toBeGreaterThanOrEqual(1));
});

test('random loops agree, over arrays that overlap each other and the fields', () => {
  forSeeds(120, (random) => expect(check(randomLoops(random), [2], random)).toBe(1));
});
