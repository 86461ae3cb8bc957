import { run } from 'n2t';
import { forSeeds } from '#test/random';
import { randomHeapProgram } from '#test/random-heap';
import { lines } from '#test/sources';

const BOX = `class Box { field int v, w;
constructor Box new() { let v = 1; return this; }
method int getW() { return w; }
method void put(int x) { let v = x; return; }
method void dispose() { do Memory.deAlloc(this); return; } }`;

/** The body starts on line 2, with a statement or more on each line. */
function check(body, others = {}) {
  const main = [
    'class Main { function void main() { var Array a, b; var Box box; var int i; var String s;',
    ...body,
    'return; } }',
  ];
  return run({ 'Main.jack': main.join('\n'), 'Box.jack': BOX, ...others }, { check: true, cycles: 2e7 });
}

function reportOf(...given) {
  const { status, diagnostics } = check(...given);
  expect(status).toBe('fault');
  const { file, line, message, notes } = diagnostics.at(-1);
  return [`${file}:${line}: ${message}`, ...notes.filter((note) => !note.startsWith('in '))];
}

test('a random program is found right, and the bug that is planted in it is found on its line', () => {
  forSeeds(120, (random) => {
    const { right, wrong, line, complaint } = randomHeapProgram(random);
    const original = run(right, { check: true });
    expect(original.diagnostics.filter(({ severity }) => severity !== 'note')).toEqual([]);
    expect(original.status).toBe('halted');
    expect(run(wrong, { check: true }).diagnostics.at(-1)).toMatchObject({
      severity: 'error',
      file: 'Main.jack',
      line,
      message: expect.stringContaining(complaint),
    });
  });
});

test('an index that lands in another block names both blocks', () => {
  expect(reportOf(['let a = Array.new(3);', 'let b = Array.new(3);', 'let a[5] = 1;'])).toEqual([
    'Main.jack:4: this writes outside its block: index 5, in a block of 3 words',
    'the block was allocated at Main.jack:2 in Main.main',
    'RAM[2347] now belongs to another block, allocated at Main.jack:3 in Main.main',
  ]);
});

test('a field of an object of another class', () => {
  expect(reportOf(['let box = Array.new(1);', 'do box.getW();'])[0]).toBe(
    'Box.jack:3: this reads outside its block: field 1, in a block of 1 word',
  );
});

test('use after dispose, when the words have been given out again', () => {
  expect(
    reportOf(['let box = Box.new();', 'do box.dispose();', 'let a = Array.new(2);', 'do box.put(1);']),
  ).toEqual([
    'Box.jack:4: this writes the field v of an object that has been freed',
    'the block was allocated at Box.jack:2 in Box.new, called from Main.jack:2',
    'it was freed at Box.jack:5 in Box.dispose, called from Main.jack:3',
    'RAM[2342] now belongs to another block, allocated at Main.jack:4 in Main.main',
  ]);
});

test('a freed block is remembered however many come after it', () => {
  const churn =
    'while (i < 24000) { let b = Memory.alloc(1); do Memory.deAlloc(b); let i = i + 1; } let i = 0;';
  const main = [
    'class Main { function void main() { var Array a, b; var int i;',
    'let a = Array.new(1); do a.dispose();',
    churn.repeat(3),
    'let a[0] = 1; return; } }',
  ];
  expect(run({ 'Main.jack': main.join('\n') }, { check: true }).diagnostics.at(-1)).toMatchObject({
    line: 4,
    notes: expect.arrayContaining(['it was freed at Main.jack:2 in Main.main']),
  });
});

test.each([
  ['do a.dispose();', 'this frees null, which is no block'],
  ['do Memory.deAlloc(9000);', 'this frees what is no block: Memory.alloc has not given out RAM[9000]'],
  [
    'do Output.printString(s);',
    'String.length was called on null, so it reads a field at RAM[0], which is SP',
  ],
  [
    'let a = Array.new(1); let a[0] = 4; do Output.printString(a);',
    'a branch in Output.printString depends on a word outside its block',
  ],
  [
    'let a = Array.new(1); let b = Array.new(a[0]);',
    'a branch in Array.new depends on a heap word that was never written',
  ],
])('%s', (statement, message) => {
  expect(reportOf([statement])[0]).toBe(`Main.jack:2: ${message}`);
});

test('a field that the constructor forgot is traced from the branch to the read', () => {
  expect(reportOf(['let box = Box.new();', 'let i = box.getW() + 1;', 'if (i > 5) { }'])).toEqual([
    'Main.jack:4: this branch depends on a heap word that was never written',
    'the field w was read at Box.jack:3 in Box.getW',
    'the block was allocated at Box.jack:2 in Box.new, called from Main.jack:2',
  ]);
});

test('null that comes of such a field is called null, and traced to the field', () => {
  expect(reportOf(['let box = Box.new();', 'let a = box.getW();', 'let a[1] = 0;']).slice(0, 3)).toEqual([
    expect.stringMatching('Main.jack:4: this writes through a null array'),
    'this address depends on a heap word that was never written',
    'the field w was read at Box.jack:3 in Box.getW',
  ]);
});

test('a full heap is listed by allocation line, the largest first', () => {
  expect(reportOf(['while (true) { let box = Box.new();', 'let s = "0123456789"; }'])).toEqual([
    'Main.jack:3: Sys.error(6): the heap is full',
    'the heap has room for 14,336 words, and holds 11,210 in 1,562 blocks:',
    '   words  blocks  allocated at',
    '   9,360     780  Main.jack:3 in Main.main',
    '   1,562     781  Box.jack:2 in Box.new, called from Main.jack:2',
    '     288       1  <os>/Output.vm:3 in Output.init',
  ]);
});

test('VM code is checked too', () => {
  const code =
    'function Main.main 0; push constant 2; call Memory.alloc 1; pop pointer 1; push that 2; return';
  expect(run({ 'Main.vm': lines(code) }, { check: true }).diagnostics.at(-1)).toMatchObject({
    line: 5,
    message: 'this reads outside its block: index 2, in a block of 2 words',
  });
});

describe('over a Memory of the user’s own', () => {
  const memory = (alloc) => ({
    'Memory.jack': `class Memory { static Array next;
function void init() { let next = 2048; return; }
function int peek(Array at) { return at[0]; }
function void poke(Array at, int value) { let at[0] = value; return; }
function void deAlloc(Array block) { let block[0] = 0; return; }
function Array alloc(int size) { var Array block; ${alloc} return block; } }`,
  });
  const RIGHT = 'let next[0] = size; let block = next + 1; let next = block + size;';
  const TWO = ['let a = Array.new(3);', 'let b = Array.new(3);'];

  test('its own words are its business, and the program’s errors are still found', () => {
    expect(check([...TWO, 'do a.dispose();'], memory(RIGHT)).status).toBe('halted');
    expect(reportOf([...TWO, 'let a[3] = 0;'], memory(RIGHT))[0]).toMatch(
      'Main.jack:4: this writes outside its block',
    );
  });

  test('blocks that overlap', () => {
    expect(reportOf(TWO, memory('let block = next; let next = next + size - 1;'))).toEqual([
      'Memory.jack:6: Memory.alloc gives out RAM[2335..2337], which overlaps a block that is in use',
      'that block is RAM[2048..2335], allocated at <os>/Output.vm:3 in Output.init',
    ]);
  });

  test('a header inside the block before', () => {
    expect(
      reportOf(TWO, memory('let next[0] = size; let block = next + 1; let next = next + size;'))[0],
    ).toBe('Memory.jack:6: Memory.alloc writes RAM[2336], which overlaps a block that is in use');
  });

  test('a block that leaves the heap', () => {
    expect(reportOf(['let a = Array.new(15000);'], memory(RIGHT))[0]).toBe(
      'Memory.jack:6: Memory.alloc gives out RAM[2338..17337], which is not within the heap, RAM[2048..16383]',
    );
  });

  test('a block that it clears counts as written', () => {
    const clearing = `${RIGHT} while (size > 0) { let size = size - 1; let block[size] = 0; }`;
    expect(check([...TWO, 'if (b[1]) { }'], memory(clearing)).status).toBe('halted');
    expect(reportOf([...TWO, 'if (b[1]) { }'], memory(RIGHT))[0]).toMatch('never written');
  });
});
