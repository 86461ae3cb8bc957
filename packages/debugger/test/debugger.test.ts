import { Computer } from '@n2t/emulator';
import { KBD } from '@n2t/hack';
import { SourceFile, unwrap } from '@n2t/source';
import { buildRom } from '@n2t/toolchain';
import { filesBelow, read, ROOT } from '#test/files';
import { forSeeds } from '#test/random';
import { randomProgram } from '#test/random-vm';
import { lines } from '#test/sources';
import { Debugger, finish, LAYERS, linkedTo } from '../src';

function debug(files, level?) {
  const sources = Object.entries(files).map(([name, text]) => new SourceFile(name, text));
  const subject = new Debugger(unwrap(buildRom(sources, { level })), sources);
  const { computer } = subject.timeline;
  return Object.assign(subject, {
    go: (goal = { kind: 'run' }) => (subject.aim(goal), subject.forward(1e8)),
    back: (goal = { kind: 'run' }) => (subject.aim(goal), finish(subject.backward())),
    lineIn: (layer) => subject.inspect().here.find((place) => place.layer === layer)?.line,
    state: () =>
      [
        computer.cycles,
        ...computer.registers,
        Buffer.from(computer.ram.slice().buffer).toString('base64'),
      ].join(),
  });
}

const source = (line, path = 'Main.jack') => ({ layer: 'source', path, line });
const LINE = { kind: 'step', layer: 'source' };
const OVER = { ...LINE, over: true };

const COUNTER = {
  'Main.jack': `class Main {
    static int total;
    function void main() {
      var Point p; var int i;
      let p = Point.new(Memory.peek(9000) + 3);
      while (i < 2) {
        // A comment.
        let total = total + p.scaled(i + 5);
        let i = i + 1;
      }
      do Output.printInt(total);
      return;
    }
  }`,
  'Point.jack': `class Point {
    field int x; field Point self;
    constructor Point new(int ax) { let x = ax; let self = this; return this; }
    method int scaled(int by) {
      var int product;
      let product = x * by;
      return product;
    }
  }`,
};

const SNAKE = Object.fromEntries(
  filesBelow(`${ROOT}/test-programs/Snake`)
    .filter((name) => name.endsWith('.jack'))
    .map((name) => [name, read(ROOT, 'test-programs/Snake', name)]),
);

describe.each([0, 1])('at -O%d', (level) => {
  const atLine = (line, path?) => {
    const subject = debug(COUNTER, level);
    subject.setBreakpoints([source(line, path)]);
    expect(subject.go()).toEqual({ status: 'breakpoint' });
    subject.setBreakpoints([]);
    return subject;
  };
  const walk = (subject, move, count) =>
    Array.from({ length: count }, () => (move(), subject.lineIn('source')));

  test('a breakpoint moves to the next line with code, and stops on each trip', () => {
    const subject = debug(COUNTER, level);
    expect(subject.setBreakpoints([source(7), source(8), source(99)])).toEqual([source(8)]);
    expect([subject.go(), subject.go(), subject.go(), subject.back()].map(({ status }) => status)).toEqual([
      'breakpoint',
      'breakpoint',
      'halted',
      'breakpoint',
    ]);
  });

  test('stepping by line goes into calls, but not into the OS', () => {
    const subject = atLine(8);
    expect(walk(subject, () => subject.go(LINE), 3)).toEqual([6, 7, 9]);
  });

  test('stepping over stays in the function, in both directions', () => {
    const subject = atLine(5);
    expect(walk(subject, () => subject.go(OVER), 8)).toEqual([6, 8, 9, 6, 8, 9, 6, 11]);
    expect(walk(subject, () => subject.back(OVER), 3)).toEqual([6, 9, 8]);
  });

  test('stepping out stops in the caller', () => {
    const subject = atLine(6, 'Point.jack');
    subject.go({ kind: 'out' });
    expect([subject.inspect().frames[0].function, subject.lineIn('source')]).toEqual(['Main.main', 8]);
  });

  test('variables have their names, and frames their saved pointers', () => {
    const subject = atLine(7, 'Point.jack');
    const shown = (frame) =>
      subject
        .inspect(frame)
        .variables.flatMap(({ variables }) => variables.map(({ name, value }) => `${name}=${value}`));
    const { frames, ram, variables } = subject.inspect(1);
    const [p] = variables[0].variables;
    expect(shown(0)).toEqual([`this=${p.value}`, 'by=5', 'product=15', 'x=3', `self=${p.value}`]);
    expect(shown(1).slice(0, 3)).toEqual([`p=${p.value}`, 'i=0', 'total=0']);
    expect(p.fields[1].fields[0]).toMatchObject({ name: 'x', value: 3 });
    expect(frames[0].saved.map(({ name }) => name)).toEqual([
      'return address',
      'saved LCL',
      'saved ARG',
      'saved THIS',
      'saved THAT',
    ]);
    expect([frames[0].saved[0].address, frames[0].saved[1].value]).toEqual([ram[1] - 5, p.address]);
  });

  test('a watchpoint stops before the write, and so does going back to the last one', () => {
    const subject = atLine(5);
    const { address } = subject.inspect().variables.find(({ title }) => title === 'statics').variables[0];
    expect(subject.back({ kind: 'write', address })).toEqual({ status: 'never written' });
    expect(subject.lineIn('source')).toBe(5);
    subject.setWatchpoints([address]);
    expect(subject.go()).toEqual({ status: 'write', address, old: 0, value: 15 });
    subject.setWatchpoints([]);
    subject.go();
    expect(subject.back({ kind: 'write', address })).toEqual({
      status: 'write',
      address,
      old: 15,
      value: 33,
    });
    expect(subject.lineIn('source')).toBe(8);
  });
});

test.each([0, 1, 2, 's'])('at -O%s the call stack is sound at every instruction', (level) => {
  const subject = debug(COUNTER, level);
  subject.setBreakpoints([source(5)]);
  subject.go();
  for (let cycle = 0; cycle < 1500 && !subject.timeline.end; cycle++) {
    const names = subject.timeline.unwinder.frames().map((frame) => frame.function);
    if (!names.includes('Main.main')) break;
    expect(names.slice(names.indexOf('Main.main'))).toEqual(['Main.main', 'Sys.init']);
    subject.timeline.advance(1);
  }
  expect(subject.timeline.unwinder.frames().at(-1).function).toBe('Sys.init');
});

test('at -O2, statics are found where they have moved to', () => {
  const subject = debug(COUNTER, 2);
  subject.setBreakpoints([source(11)]);
  subject.go();
  expect(subject.inspect().variables).toMatchObject([
    { title: 'statics', variables: [{ name: 'total', value: 33 }] },
  ]);
});

test('a string that has become a loop over a table is still one step', () => {
  const prints = ['a long enough text', 'and then another one'].map(
    (text) => `do Output.printString("${text}");`,
  );
  const subject = debug(
    { 'Main.jack': ['class Main { function void main() {', ...prints, 'return; } }'].join('\n') },
    's',
  );
  expect([1, 2].map(() => (subject.go(LINE), subject.lineIn('source')))).toEqual([2, 3]);
});

test('any VM code can be stepped through and looked at', () => {
  forSeeds(12, (random) => {
    const subject = debug(randomProgram(random), random.pick([0, 1, 2]));
    for (let move = 0; move < 40; move++) {
      const goal = random.pick([
        { kind: 'out' },
        { kind: 'step', layer: random.pick(['vm', 'assembly']), over: random.chance(0.3) },
      ]);
      const before = subject.timeline.now;
      const isBack = subject.timeline.end || random.chance(0.2);
      if (isBack) subject.back(goal);
      else subject.go(goal);
      expect(Math.sign(subject.inspect().cycles - before)).toBe(isBack ? 0 - Math.sign(before) : 1);
    }
  });
});

test('lines are linked through all three layers', () => {
  const { texts } = debug(COUNTER, 0).listing;
  const textAt = ({ layer, path, line }) =>
    texts.find((text) => text.layer === layer && text.path === path).text.split('\n')[line - 1];
  const linked = linkedTo(source(9), texts);
  expect(linked.filter(({ layer }) => layer === 'vm').map(textAt)).toEqual([
    'push local 1',
    'push constant 1',
    'add',
    'pop local 1',
  ]);
  expect(linkedTo(linked.at(-1), texts).map((place) => textAt(place).trim())).toEqual([
    'M=D',
    'pop local 1',
    'let i = i + 1;',
  ]);
});

test('a fault is an end that can be gone back from, and mended', () => {
  const subject = debug({ 'Bad.asm': lines('@pointer; A=M-1; M=0; (END); @END; 0;JMP') });
  expect(subject.go()).toEqual({
    status: 'fault',
    message: 'cannot write RAM[-1]: addresses go from 0 to 24576',
  });
  expect(subject.back()).toEqual({ status: 'start' });
  subject.timeline.write(16, 9);
  expect([subject.go(), subject.lineIn('assembly')]).toEqual([{ status: 'halted' }, 5]);
  expect(subject.inspect().variables[0].variables).toMatchObject([{ name: 'pointer', value: 9 }]);
});

describe('a game that is played with random keys', () => {
  const play = (random, onKey?) => {
    const subject = debug(SNAKE, random.pick([0, 1, 2, 's']));
    for (let turn = random.between(3, 12); turn > 0; turn--) {
      subject.forward(random.pick([1, 50, random.below(5000), random.below(900_000)]));
      const key = random.pick([0, 0, 131, 132, 133]);
      subject.timeline.write(KBD, key);
      onKey?.(subject.timeline.now, key);
    }
    return subject;
  };

  test('going back N steps and forward N steps gives the same machine', () => {
    forSeeds(30, (random) => {
      const subject = play(random);
      const goal = { kind: 'step', layer: random.pick(LAYERS) };
      subject.go(goal);
      const states = [subject.state()];
      while (states.length <= 40 && random.chance(0.95) && subject.back(goal).status === 'arrived')
        states.push(subject.state());
      if (subject.timeline.now === 0) subject.timeline.seek(Number(states.at(-1).split(',')[0]));
      for (const state of states.toReversed().slice(1)) {
        subject.go(goal);
        expect(subject.state() === state).toBe(true);
      }
    });
  });

  test('every cycle of the past is as a plain run had it', () => {
    forSeeds(15, (random) => {
      const keys = [];
      const subject = play(random, (cycle, key) => keys.push([cycle, key]));
      const end = subject.timeline.now;
      for (const cycle of random.times(5, () => random.pick([random.below(end + 1), random.pick(keys)[0]]))) {
        const plain = new Computer(subject.program.rom.words, { engine: 'interpreter' });
        for (const [at, key] of keys.filter(([at]) => at <= cycle)) {
          plain.run(at - plain.cycles);
          plain.ram[KBD] = key;
        }
        plain.run(cycle - plain.cycles);
        subject.timeline.seek(cycle);
        const { ram, registers } = subject.timeline.computer;
        expect([...registers, ram.findIndex((word, address) => word !== plain.ram[address])]).toEqual([
          ...plain.registers,
          -1,
        ]);
      }
    });
  });
});

test('a long run keeps its whole past, and a key pressed in the past starts a new future', () => {
  const subject = debug({ 'Sum.asm': lines('(LOOP); @KBD; D=M+1; @sum; M=D+M; @LOOP; 0;JMP') });
  const { timeline } = subject;
  for (let slice = 0; slice < 600; slice++) subject.forward(60_000);
  const sumAt = (trips) => (timeline.seek(trips * 6), timeline.computer.ram[16]);
  expect([sumAt(7), sumAt(65536 * 50 + 9), sumAt(10)]).toEqual([7, 9, 10]);
  timeline.write(KBD, 1);
  expect([sumAt(65536 * 50 + 10), sumAt(15), sumAt(5)]).toEqual([10, 20, 5]);
});
