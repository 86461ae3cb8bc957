import { assembleFile, COMPS, DESTS, encodeCompute, JUMPS } from '@n2t/hack';
import { SourceFile, unwrap } from '@n2t/source';
import { forSeeds } from '#test/random';
import { POINTERS, randomAssembly } from '#test/random-assembly';
import { Computer } from '../src';
import { CodeCache } from '../src/jit/code-cache';

const c = (text) => {
  const [, dest = '', comp, jump = ''] = /^(?:(\w+)=)?([^;]+)(?:;(\w+))?$/.exec(text);
  return encodeCompute(dest, comp, jump);
};

/** Pure noise faults within a few cycles, so most of the ROM is the idioms of real code with random parts. */
function randomRom(random) {
  const size = random.pick([20, 60, 200, 1500]);
  const comp = () => random.pick(Object.keys(COMPS));
  const register = () => random.pick([0, 0, 1, 2, 3, 4, 13, 14]);
  const variable = () => random.pick([5, 6, 7, 15, 16, 17, 300, 301, 302, 24575, 24576]);
  const onMemory = () => encodeCompute(random.pick(['D', 'M', 'MD']), comp(), '');
  const idioms = [
    () => [variable(), onMemory()],
    () => [variable(), onMemory()],
    () => [
      register(),
      c(random.pick(['A=M', 'A=M+1', 'A=M-1', 'AM=M+1', 'AM=M-1'])),
      onMemory(),
      c('A=A+1'),
      onMemory(),
    ],
    () => [0, c('AM=M+1'), c('A=A-1'), c('M=D'), variable(), c('D=M'), 0, c('AM=M-1'), c('D=D+M')],
    () => [random.pick([300, 301, 299, 300, 2, 14, 18, 24574]), c('D=A'), register(), c('M=D')],
    () => [7, c('D=D&A'), random.pick([0, 12, 298, 24569]), c('A=D+A'), onMemory()],
    () => [
      random.below(size),
      encodeCompute(random.pick(['', 'D']), random.pick(['D', 'D-1', 'D+1']), random.pick(JUMPS)),
    ],
    () => [
      random.below(size),
      c('D=A'),
      15,
      c('M=D'),
      variable(),
      onMemory(),
      15,
      c('A=M'),
      c(random.pick(['0;JMP', 'D;JGT'])),
    ],
    () => [15, c('D=D&A'), random.below(size), c('A=D+A'), c('D;JNE')],
    () => [
      variable(),
      c('D=D+M'),
      c('D=D+M'),
      c('D=D-M'),
      random.below(32768),
      0x8000 | (random.below(64) << 6) | 0x10,
    ],
    () => [random.below(size), encodeCompute(random.pick(DESTS), comp(), random.pick(JUMPS))],
    () => (random.chance(0.1) ? [random.below(65536)] : []),
  ];
  const words = [];
  while (words.length < size) words.push(...random.pick(idioms)());
  return Uint16Array.from(random.chance(0.9) ? [...words, 0, c('0;JMP')] : words);
}

/** Runs the ROM on each engine, in stretches. `upset` gives changes to make before each, knowing the last stop. */
function expectAgreement(rom, random, { lengths, upset }) {
  const jumpTarget = random.pick(['old', 'new']);
  const stackEnd = random.pick([undefined, 303, 2048]);
  const machines = ['plain', 'interpreter', 'jit'].map(
    (engine) => new Computer(rom, { engine, jumpTarget, stackEnd, eager: true }),
  );
  const all = (change) => machines.forEach(change);
  if (random.chance(0.1)) {
    const address = random.below(rom.length);
    all((machine) => machine.setBreakpoint(address));
  }
  if (random.chance(0.3)) {
    const belowHeap = [...rom.keys()].filter(() => random.chance(0.02));
    const addresses = [24576, 3, 17, 266, 301, 2049].filter(() => random.chance(0.2));
    all((machine) => machine.watchWrites({ belowHeap, addresses }));
  }
  const jumps = machines.map(() => []);
  if (random.chance(0.25)) {
    const followed = [...rom.keys()].filter(() => random.chance(0.5));
    all((machine, index) => machine.followJumps(followed, (...jump) => jumps[index].push(...jump)));
  }
  let stop = 'start';
  for (let stretch = 0; stretch < 40; stretch++) {
    all(stop === 'write' ? (machine) => machine.stepOverWrite() : upset(stop));
    const [cycles, watch, key] = [
      random.pick(lengths) + random.below(500),
      random.chance(0.15),
      random.below(3),
    ];
    const [expected, ...actual] = machines.map((machine, index) => {
      machine.watchKeyboard = watch;
      machine.ram[24576] = key;
      stop = machine.run(cycles);
      const { registers, fault } = machine;
      return {
        stop,
        cycles: machine.cycles,
        registers: [...registers],
        fault,
        jumps: jumps[index].splice(0).join(),
      };
    });
    expect(actual).toEqual([expected, expected]);
    const [first, ...others] = machines.map(({ ram }) => Buffer.from(ram.buffer, 0, ram.byteLength));
    expect(others.every((other) => first.equals(other))).toBe(true);
  }
}

const canGoOn = (stop) => stop === 'limit' || stop === 'keyboard';

test('random ROMs agree between the plain interpreter, the fast one and the JIT, wherever they are stopped', () => {
  const batches = jest.spyOn(CodeCache.prototype, 'compile');
  forSeeds(160, (random) => {
    const rom = randomRom(random);
    const upset = (stop) => {
      const around = random.pick([301, 301, 2048]);
      const pointers = random.times(16, () => random.between(around - 3, around + 3));
      const registers = [random.below(rom.length), random.word(), random.word()];
      return (machine) => {
        if (canGoOn(stop)) return;
        machine.ram.set(pointers);
        machine.registers.set(registers);
      };
    };
    expectAgreement(rom, random, { lengths: [1, 7, 100, 3000], upset });
  });
  expect(batches.mock.calls.length).toBeGreaterThan(160);
  batches.mockRestore();
});

test('programs with loops, calls and frames agree too, even once a pointer is aimed at their variables', () => {
  forSeeds(80, (random) => {
    const rom = unwrap(assembleFile(new SourceFile('a.asm', randomAssembly(random)))).words;
    const upset = (stop) => {
      const words = canGoOn(stop) ? [] : POINTERS.map((pointer) => [pointer, random.between(2049, 2052)]);
      words.push([random.between(16, 19), random.word()], [random.between(2049, 2053), random.word()]);
      if (random.chance(0.1))
        words.push([random.pick(POINTERS), random.pick([5, 17, 41, 105, 262, 266, 2049, 24575])]);
      if (random.chance(0.03)) words.push([random.below(3), random.between(258, 270)]);
      return (machine) => {
        if (!canGoOn(stop)) machine.registers.fill(0);
        for (const [address, value] of words) machine.ram[address] = value;
      };
    };
    expectAgreement(rom, random, { lengths: [7, 1000, 3000, 6000], upset });
  });
});

test('the JIT reports more jumps in one run than its journal holds', () => {
  const computer = new Computer(Uint16Array.from([c('D=D+1'), 0, c('0;JMP')]), { eager: true });
  const cycles = [];
  computer.followJumps([2], (from, to, cycle) => cycles.push(cycle));
  computer.run(60_001);
  expect(cycles.join()).toBe(Array.from({ length: 20_000 }, (_, index) => 3 * (index + 1)).join());
});

test.each(['plain', 'interpreter', 'jit'])(
  'the %s engine stops a hot loop at its first watched write',
  (engine) => {
    // Walks a pointer down from the keyboard, and writes through it.
    const rom = Uint16Array.from([16, c('AM=M-1'), c('M=1'), 0, c('0;JMP')]);
    const computer = new Computer(rom, { engine, eager: true });
    computer.watchWrites({ belowHeap: [2], addresses: [24576] });
    computer.ram[16] = 24577;
    expect([computer.run(1e6), computer.nextWrite(), computer.ram[24576]]).toEqual(['write', 24576, 0]);
    computer.stepOverWrite();
    expect([computer.run(1e6), computer.nextWrite(), computer.ram[24576]]).toEqual(['write', 2047, 1]);
    expect([...computer.ram.subarray(2047, 2049)]).toEqual([0, 1]);
  },
);
