import { join } from 'node:path';
import { runScript } from 'n2t';
import { n2t } from '#test/command';
import { folderWith } from '#test/files';
import { lines } from '#test/sources';

/** A script that wants 6 in RAM[8000]. The body starts on line 2. */
function project(body, steps = 100_000, others = {}) {
  return folderWith({
    'Main.jack': ['class Main { function void main() { var int i; var Array a;', ...body, 'return; } }'].join(
      '\n',
    ),
    'T.tst': `load, compare-to T.cmp, output-list RAM[8000]%D1.7.1; repeat ${steps} { vmstep; } output;`,
    'T.cmp': '|RAM[8000]|\n|       6 |\n',
    ...others,
  });
}

function outcome(folder, options?) {
  const result = runScript(join(folder, 'T.tst'), options);
  const local = (text) => text?.replaceAll(join(folder, '/'), '');
  return {
    ...result,
    cause: local(result.cause),
    notes: result.diagnostics.flatMap(({ notes = [] }) => notes.map(local)),
  };
}

const COUNT = 'while (i < 30000) { let i = i + 1; }';

test('a program that has ended needs no cause', () => {
  expect(outcome(project(['do Memory.poke(8000, 5);']))).toMatchObject({
    status: 'failed',
    cause: undefined,
  });
});

test('Sys.error is given with its backtrace, and the message is still the mismatch', () => {
  expect(outcome(project(['do Memory.poke(8000, 6 / i);']))).toMatchObject({
    message: 'RAM[8000]: expected 6, got 0',
    cause: 'the program stopped at Main.jack:2 with Sys.error(3): division by zero',
    notes: [
      expect.stringMatching('in Math.divide'),
      'in Main.main at Main.jack:2',
      expect.stringMatching('in Sys.init'),
    ],
  });
});

test('a fault that follows Sys.error does not hide it', () => {
  const memory = `class Memory { function void init() { return; } function void deAlloc(Array o) { return; }
function int peek(Array a) { return a[0]; } function int alloc(int n) { do Sys.error(6); return 0; } }`;
  const { status, message, notes } = outcome(project([], 100_000, { 'Memory.jack': memory }));
  expect([status, message]).toEqual(['failed', 'Sys.error(6): the heap is full']);
  expect(notes).toEqual(
    expect.arrayContaining(['in Memory.alloc at Memory.jack:2', expect.stringMatching('went on to a fault')]),
  );
});

test('a pass says so if the program called Sys.error', () => {
  expect(outcome(project(['do Memory.poke(8000, 6); do Sys.error(9);']))).toMatchObject({
    status: 'passed',
    caveats: ['the program called Sys.error'],
  });
});

test.each([
  [
    [COUNT, 'do Memory.poke(8000, 6);'],
    'was still running at Main.jack:2, and the script would pass with 4 times as many steps',
  ],
  [
    [COUNT, 'do Memory.poke(8000, 7);'],
    'was still running at Main.jack:2, and more steps would not help: with 4 times as many steps it has ended, and RAM[8000]: expected 6, got 7',
  ],
  [
    ['while (true) { let i = i + 1; }'],
    'was still running at Main.jack:2, and the script fails even with 128 times as many steps',
  ],
  [['while (i < 10) { }'], 'is stuck in a loop at Main.jack:2'],
  [['do Keyboard.readChar();'], 'is waiting for the keyboard to change at Main.jack:2'],
])('%j', (body, cause) => {
  expect(outcome(project(body)).cause).toBe(`the program ${cause}`);
});

test('assembly is given more cycles for every row', () => {
  const row = (count) => `set PC 0, set RAM[0] ${count}, set RAM[1] 0; repeat 30 { ticktock; } output;`;
  const folder = folderWith({
    'A.asm': lines('(L); @R1; M=M+1; @R0; MD=M-1; @L; D;JGT; (END); @END; 0;JMP'),
    'T.tst': `load A.asm, compare-to T.cmp, output-list RAM[1]%D0.6.0; ${row(8)} ${row(30)}`,
    'T.cmp': '|RAM[1]|\n|     8|\n|    30|\n',
  });
  expect(outcome(folder).cause).toBe(
    'the program was still running at A.asm:2, and the script would pass with 8 times as many steps',
  );
});

test('a write through null is warned of whatever the verdict, and --check fails it', () => {
  const folder = project(['let a[1000] = 1; do Memory.poke(8000, 6);']);
  const { status, diagnostics } = outcome(folder);
  expect([status, diagnostics[0]]).toMatchObject(['passed', { severity: 'warning', line: 2 }]);
  expect(outcome(folder, { check: true })).toMatchObject({
    status: 'failed',
    message: expect.stringMatching('null array'),
  });
});

test('the command puts the cause on the script’s line and in its JSON', () => {
  const folder = project(['while (i < 10) { }']);
  expect(n2t(folder, 'test', '.').stdout).toMatch(
    'FAIL T.tst: RAM[8000]: expected 6, got 0 (the program is stuck in a loop at Main.jack:2)\n',
  );
  expect(JSON.parse(n2t(folder, 'test', '.', '--json').stdout).scripts[0].cause).toMatch('stuck');
});
