import { run } from 'n2t';
import { lines } from '#test/sources';
import { parseAddressList, parseInteger, parseKeyScript } from '../src';

const POLL = 'push constant 24576; pop pointer 1; push that 0';

/** Stores each key from RAM[3000] as Keyboard.readChar would read it, until Enter. */
const READER = lines(`function Sys.init 1; push constant 3000; pop pointer 0
label PRESS; ${POLL}; push constant 0; eq; if-goto PRESS; ${POLL}; pop local 0
label RELEASE; ${POLL}; if-goto RELEASE
push local 0; pop this 0; push pointer 0; push constant 1; add; pop pointer 0
push local 0; push constant 128; sub; if-goto PRESS`);

describe.each(['jit', 'interpreter'])('on the %s', (engine) => {
  const runAsm = (text, options) => run({ 'a.asm': lines(text) }, { engine, ...options });
  const COUNT_DOWN = '@30000; D=A; (L); @L; D=D-1;JGT; (END); @END; 0;JMP';

  test('a final loop is a halt, at the cycle when its first trip ends', () => {
    expect(runAsm(COUNT_DOWN)).toMatchObject({ status: 'halted', cycles: 60_004, PC: 4, A: 4 });
  });

  test.each([
    [0, 'limit', 0],
    [60_003, 'limit', 60_003],
    [60_004, 'halted', 60_004],
    [60_005, 'halted', 60_004],
  ])('with a limit of %d, the status is %s', (limit, status, cycles) => {
    expect(runAsm(COUNT_DOWN, { cycles: limit })).toMatchObject({ status, cycles });
  });

  test('passing the last instruction is a halt, as is reaching Sys.halt', () => {
    expect(runAsm('@1; D=A')).toMatchObject({ status: 'halted', cycles: 2 });
    expect(runAsm('@1; (Sys.halt); M=M+1; @Sys.halt; 0;JMP')).toMatchObject({ status: 'halted', cycles: 1 });
  });

  test.each([
    ['counts', '(L); @i; M=M+1; @L; 0;JMP'],
    ['counts in D', '(L); @L; D=D+1;JMP'],
    ['flips a register', '(L); @R5; M=!M; @L; 0;JMP'],
    ['flashes a pixel', '(L); @SCREEN; M=1; M=0; @L; 0;JMP'],
  ])('a loop that %s has not halted', (_, text) => {
    expect(runAsm(text, { cycles: 1_000_001 })).toMatchObject({
      status: 'limit',
      reason: 'cycles',
      cycles: 1_000_001,
    });
  });

  test.each([
    ['polls', '(L); @KBD; D=M; @L; D;JEQ'],
    ['counts while it polls', '(L); @seed; M=M+1; @KBD; D=M; @L; D;JEQ'],
  ])('a program that %s stops when no key can come', (_, text) => {
    expect(runAsm(text)).toMatchObject({ status: 'limit', reason: 'keyboard' });
    expect(runAsm(text, { keys: '{wait 3e6}x' })).toMatchObject({ status: 'halted', D: 120 });
  });

  test('with a limit, a wait for a key ends in the state that it would have then', () => {
    expect(runAsm('(L); @KBD; D=M; @L; D;JEQ', { cycles: 1e14 + 1 })).toMatchObject({
      reason: 'keyboard',
      cycles: 1e14 + 1,
      PC: 1,
      A: 24576,
    });
  });

  test('a key is held for the time asked', () => {
    expect(runAsm('(L); @n; M=M+1; @KBD; D=M; @L; D;JNE', { keys: '{left 600}' })).toMatchRam({ 16: 101 });
  });
});

describe.each([{ level: 0 }, { level: 1 }, { engine: 'vm' }])('with %j', (options) => {
  const runVm = (text, more) => run({ 'Sys.vm': lines(text) }, { ...options, ...more });

  test('typed keys all arrive, repeats too', () => {
    const result = runVm(READER, { keys: 'aa{{{F1}\n' });
    expect(result).toHaveHalted();
    expect(result).toMatchRam({ 3000: [97, 97, 123, 141, 128, 0] });
  });

  test('the wait for one more key is noticed', () => {
    expect(runVm(READER, { keys: 'a' })).toMatchObject({ reason: 'keyboard' });
  });

  test('a compiled `while (true) {}` is a halt', () => {
    expect(
      runVm('function Sys.init 0; label W; push constant 0; not; not; if-goto E; goto W; label E'),
    ).toHaveHalted();
  });

  test('Sys.error is a fault at its call', () => {
    const result = runVm(
      'function Sys.init 0; push constant 3; call Sys.error 1; label L; return; function Sys.error 0; label L; goto L',
    );
    expect(result).toMatchObject({ status: 'fault', message: 'Sys.error(3) was called' });
    expect(result.diagnostics.at(-1)).toMatchObject({ file: 'Sys.vm', line: 3 });
  });

  test('an illegal address is a fault at its command', () => {
    const result = runVm(
      'function Sys.init 0; push constant 30000; pop pointer 0; push this 0; push constant 1; add; return',
    );
    expect(result.diagnostics.at(-1)).toMatchObject({
      message: expect.stringContaining('cannot read RAM[30000]'),
      line: 4,
    });
  });
});

test('the JIT and the interpreter press keys on the same cycles', () => {
  const [jit, interpreter] = ['jit', 'interpreter'].map((engine) =>
    run({ 'Sys.vm': READER }, { engine, keys: `${'key{wait 4e5}'.repeat(9)}\n` }),
  );
  expect(jit).toEqual(interpreter);
});

describe('notation', () => {
  test.each([
    ['1e9', 1e9],
    ['1_000', 1000],
    ['2.5e3', 2500],
    ['-0x10', -16],
    ['1.5', undefined],
    ['', undefined],
    ['1e99', undefined],
  ])('%j is %s', (text, value) => expect(parseInteger(text)).toBe(value));

  test('address lists have names and ranges', () => {
    expect(parseAddressList('256-258,SP,R13-R14,sum,257', new Map([['sum', 16]]))).toEqual({
      addresses: [0, 13, 14, 16, 256, 257, 258],
    });
    expect(parseAddressList('5-1')).toEqual({ mistake: 'the range 5-1 runs backwards' });
    expect(parseAddressList('24577').mistake).toContain('is not an address');
  });

  test.each([
    ['a{entr}', "no key is named 'entr'; did you mean enter? (at character 2)"],
    ['{wait}', 'expected a number of cycles, as in {wait 1e6} (at character 1)'],
    ['é', 'the Hack keyboard has no key for "é" (at character 1)'],
  ])('the key script %j is wrong', (script, mistake) => expect(parseKeyScript(script)).toEqual({ mistake }));
});
