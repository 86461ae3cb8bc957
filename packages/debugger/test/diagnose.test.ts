import { build, compile, run, translate } from 'n2t';
import { lines } from '#test/sources';
import { WAYS } from '#test/ways';

/** The body starts on line 2. */
const main = (...body) => ({
  'Main.jack': [
    'class Main { function void main() { var Array a, b; var Box box; var int i; var String s;',
    ...body,
    'return; } }',
  ].join('\n'),
  'Box.jack': `class Box { field int v, w; constructor Box new() { return this; }
method void put(int x) { let v = x; let w = x; return; } }`,
});

const said = ({ diagnostics }) =>
  diagnostics
    .filter(({ severity }) => severity !== 'note')
    .map(({ severity, file, line, message }) => `${file}:${line}: ${severity}: ${message}`);

describe.each(WAYS)('%j', (way) => {
  const go = (files, options) => run(files, { ...way, cycles: 5e7, ...options });

  test('a write through a null array gets one warning, with its backtrace', () => {
    const result = go(main('while (i < 40) { let a[i] = 1; let i = i + 1; }', 'do Output.printInt(i);'), {
      cycles: 1e6,
    });
    expect(result.diagnostics.filter(({ severity }) => severity === 'warning')).toMatchObject([
      {
        line: 2,
        message:
          'this writes through a null array, or another pointer below the heap: the element is RAM[0], which is SP',
        notes: ['in Main.main at Main.jack:2', expect.stringMatching('in Sys.init')],
      },
    ]);
  });

  test('a method that is called on null is named, and no other is blamed', () => {
    const result = go(main('do box.put(7); do Output.printInt(a[1]);'), { cycles: 1e6 });
    expect(said(result).filter((line) => line.includes('warning'))).toEqual([
      'Box.jack:2: warning: Box.put was called on null, so it writes the field v at RAM[0], which is SP',
    ]);
    expect(JSON.stringify([result.diagnostics, result.backtrace])).not.toMatch('Box.new');
  });

  test('a loop that is hot before its pointer leaves the heap is seen, and the run goes on', () => {
    const sweep =
      'let a = 16000; while (a > 1900) { let a[0] = 7; let a = a - 1; if ((a = 4000) & (i < 300)) { let a = 16000; let i = i + 1; } }';
    const result = go(main(sweep, 'let b[1530 + i] = 8;'), { cycles: 1e9 });
    expect(said(result)).toEqual([
      expect.stringMatching(/^Main.jack:2: .*RAM\[2047\]/),
      expect.stringMatching(/^Main.jack:3: .*RAM\[1830\]/),
    ]);
    expect([result.status, result.ram[1901], result.ram[1830]]).toEqual(['halted', 7, 8]);
  });

  test('the one of many like writes that goes astray is the one named', () => {
    const writes = Array.from(
      { length: 30 },
      (_, row) => `let a[${row === 21 ? 1700 : 9000 + row * row}] = ${row * 77};`,
    );
    expect(said(go(main('let a = Memory.peek(9999);', ...writes)))).toEqual([
      expect.stringMatching('Main.jack:24: '),
    ]);
  });

  test('Memory, the screen through null, and reads are left alone', () => {
    const result = go(
      main('let i = Memory.peek(9999) + 1500; do Memory.poke(i, 5);', 'let a[16384 + i] = a[i];'),
    );
    expect([said(result), result.status]).toEqual([[], 'halted']);
  });

  test('a write to the keyboard is warned of, and is read back as before', () => {
    const result = go(main('do Memory.poke(24576, 9);', 'do Output.printInt(Keyboard.keyPressed());'));
    expect([said(result), result.text]).toEqual([
      [expect.stringMatching('Main.jack:2: .* the keyboard')],
      '9',
    ]);
  });

  test('a fault names the earlier write that led to it', () => {
    const result = go(
      main(
        'let a = Array.new(2); let b = Array.new(1); let b[0] = 5;',
        'let a[4] = 0;',
        'do Output.printInt(9 / b[0]);',
      ),
    );
    expect(said(result)).toEqual([
      'Main.jack:3: warning: this writes outside its block: index 4, in a block of 2 words',
      'Main.jack:4: error: Sys.error(3): division by zero',
    ]);
    expect(result.diagnostics.at(-1).help).toBe('the likely cause is the memory error at Main.jack:3');
  });

  test('the search for it gets the keys that the run got, and skips waits', () => {
    const files = main(
      'let a = Array.new(2); let b = Array.new(1); let b[0] = 5;',
      'while (i < 20) { do Sys.wait(5); if (Keyboard.keyPressed() = 88) { let a[4] = 0; } let i = i + 1; }',
      'do Output.printInt(9 / b[0]);',
    );
    expect(go(files, { keys: '{wait 2e5}{X 3e5}' }).diagnostics.at(-1).help).toMatch('Main.jack:3');
  });

  test('a wrong value that the program has long got by with is not called the likely cause', () => {
    const result = go(
      main(
        'let a = Array.new(1); while (i < 2000) { if (a[0]) { } let i = i + 1; }',
        'do Screen.drawPixel(i, 0);',
      ),
    );
    expect(result.diagnostics.at(-1).help).toBe('the earlier memory error at Main.jack:2 may be the cause');
  });

  test('a fault with no memory error before it stands alone', () => {
    const result = go(main('do Output.printInt(9 / Memory.peek(9999));'));
    expect(said(result)).toHaveLength(1);
    expect(result.diagnostics.at(-1).help).toBeUndefined();
  });

  test('null that is given to the OS is named', () => {
    expect(go(main('let s = Memory.peek(9999); do s.charAt(5000);')).message).toMatch(
      'Sys.error(15): String.charAt was called on null',
    );
  });

  test.each([
    ['do Output.init(); do Memory.init();', 'Sys.error(6): Memory.init has not run'],
    ['do Memory.init();', 'Output.init has not run'],
    ['do Memory.init(); do Main.main(); do Output.init();', 'Output.init has not run'],
  ])('%s', (start, message) => {
    const sys = `class Sys { function void init() { ${start} do Main.main(); do Sys.halt(); return; }
function void halt() { while (true) {} return; } function void error(int code) { do Sys.halt(); return; } }`;
    const result = go({ ...main('do Output.printChar(65);'), 'Sys.jack': sys }, { cycles: 1e6 });
    expect(said(result).join('\n')).toMatch(message);
  });

  test('a wrong count of arguments is named in place of what the OS makes of it', () => {
    const code =
      'function Main.main 0; push constant 3; call String.new 1; push constant 65; call String.appendChar 1; return';
    expect(go({ 'Main.vm': lines(code) }).message).toBe(
      'Sys.error(17): String.appendChar takes 2 arguments, and was given 1',
    );
  });

  test('a code has its OS meaning only where the OS gave it', () => {
    expect(go(main('do Sys.error(1);')).message).toBe('Sys.error(1) was called');
    expect(go(main('do Sys.wait(-1);')).message).toBe('Sys.error(1): Sys.wait was given a negative time');
  });

  test.each([
    'while (i < 10) { do Memory.poke(16384 + i, 0); }',
    'while (i = 0) { }',
    'while (Math.abs(i) < 1) {\nlet i = Math.min(i, 3); }',
  ])('%s is stuck', (loop) => {
    const result = go(main('let a = 1;', loop));
    expect(result).toMatchObject({
      status: 'halted',
      stuck: true,
      backtrace: [{ function: 'Main.main', line: 3 }, {}],
    });
    expect(said(result)).toEqual([expect.stringMatching('Main.jack:3: warning: the program is stuck')]);
  });

  test.each(['', 'while (true) { }', 'while (1 = 1) { }'])('"%s" is a plain end', (loop) => {
    const result = go(main(loop));
    expect([result.status, result.stuck, said(result)]).toEqual(['halted', undefined, []]);
  });
});

test('a function that is run with no bootstrap is told that nothing started the OS', () => {
  const { diagnostics } = run({
    'Demo.vm': lines('function Demo.go 0; push constant 1; call String.new 1; return'),
  });
  expect(diagnostics.at(-1)).toMatchObject({
    message: 'Sys.error(6): Memory.init has not run',
    help: expect.stringMatching('Main.main'),
  });
});

describe('assembly', () => {
  const go = (text) => run({ 'A.asm': lines(text) });

  test.each(['(END); @END; 0;JMP', '(END); @R2; M=D; @END; 0;JMP', '(END); @END; 0;JEQ'])(
    '%s is a plain end',
    (text) => {
      expect(said(go(text))).toEqual([]);
    },
  );

  test.each(['D=1; (L); @L; D;JGT', 'D=1; (L); @R0; D=M; @L; D;JEQ', 'D=1; (L); @i; M=0; D=M; @L; D;JEQ'])(
    '%s is stuck',
    (text) => {
      expect(said(go(text))).toEqual([expect.stringMatching('A.asm:3: warning: the program is stuck')]);
    },
  );

  test('a translated Sys.halt is a plain end, even with no label left', () => {
    const { assembly } = translate(compile(main()).files, { level: 0 });
    expect(said(run({ 'A.asm': assembly.replaceAll('Sys.halt', 'stop') }))).toEqual([]);
    for (const level of [0, 1, 2]) expect(said(run({ 'A.hack': build(main(), { level }).hack }))).toEqual([]);
  });

  test('a write to the keyboard through a pointer is warned of once, at its line', () => {
    const result = go('@KBD; D=A; @p; AM=D; @p; A=M; M=1; M=-1; D=M');
    expect([said(result), result.D]).toEqual([[expect.stringMatching('A.asm:7: .* the keyboard')], -1]);
  });
});
