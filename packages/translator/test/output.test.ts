import { printAssembly } from '@n2t/hack';
import { assemble, run, translate as translateText } from 'n2t';
import { forSeeds } from '#test/random';
import { lines, linked } from '#test/sources';
import { translate } from '../src';
import { randomProgram } from '#test/random-vm';

const assemblyOf = (files, level) => printAssembly(translate(linked(files), level).assembly);

test('-O0 has each command above its code', () => {
  expect(assemblyOf('push constant 7; pop static 3', 0)).toContain(
    lines(
      '// push constant 7; @7; D=A; @SP; AM=M+1; A=A-1; M=D; // pop static 3; @SP; AM=M-1; D=M; @Main.3; M=D',
    ),
  );
});

test.each([
  ['push local 1; push constant 1; add; pop local 1', '@LCL; A=M+1; M=M+1'],
  ['push local 0; push local 1; add; pop static 0', '@LCL; A=M; D=M; A=A+1; D=D+M; @16; M=D'],
  ['push local 0; pop pointer 1; push that 0; pop temp 0', '@LCL; A=M; D=M; @THAT; AM=D; D=M; @R5; M=D'],
  [
    'label L; push static 0; push constant 1; sub; pop static 0; push static 0; if-goto L',
    '@16; MD=M-1; @f$L; D;JNE',
  ],
])('-O1 makes %s into %s', (body, expected) => {
  expect(
    assemblyOf(`function f 2; ${body}; push constant 0; return`, 1).replace(/^\/\/.*\n/gm, ''),
  ).toContain(lines(expected));
});

test('-O1 drops functions that cannot run, and -O0 keeps them', () => {
  const files = 'function Sys.init 0; label L; goto L; function unused 0; push constant 0; return';
  expect([0, 1].map((level) => assemblyOf(files, level).includes('(unused)'))).toEqual([true, false]);
});

describe.each([0, 1])('-O%d', (level) => {
  test('writes only what every assembler accepts, and never writes A in a jump', () => {
    const symbol = '[A-Za-z_.$:][\\w.$:]*';
    const legal = new RegExp(
      `^(//.*|@(\\d+|${symbol})|\\(${symbol}\\)|(A?M?D?=)?([-!]?[01ADM]|[ADM][-+]1|D[-+&|][AM]|[AM]-D)(;J..)?)$`,
    );
    forSeeds(30, (random) => {
      const text = assemblyOf(randomProgram(random), level).trimEnd().split('\n');
      expect(text.filter((line) => !legal.test(line) || /^A\w*=.*;/.test(line))).toEqual([]);
    });
  });

  test('names that clash or are no symbols stay apart', () => {
    const names = ['R5', 'é', 'è', '1st', 'Sys.0', 'Sys.init$L', '$return', '$end', 'a_b', 'a-b'];
    const calls = names.map((name, index) => `call ${name} 0; pop static ${index}`).join('; ');
    const files = {
      'Sys.vm': lines(`function Sys.init 0; ${calls}; label L; goto L`),
      'my café 1.0.vm': lines(
        names
          .map(
            (name, index) =>
              `function ${name} 0; push constant ${index}; pop static 0; push static 0; return`,
          )
          .join('; '),
      ),
    };
    const { assembly } = translateText(files, { level });
    expect(assemble({ 'a.asm': assembly }).diagnostics).toEqual([]);
    expect(run({ 'a.asm': assembly })).toMatchRam({ 16: [...names.keys(), names.length - 1] });
  });

  test('code outside functions runs file by file, and then ends', () => {
    const files = {
      'A.vm': lines('function f 0; push static 0; push constant 5; add; return'),
      'B.vm': lines('call f 0; pop static 0; function g 0; push constant 9; return'),
      'C.vm': lines('label L; call g 0; pop static 0'),
    };
    expect(run(files, { level })).toMatchRam({ SP: 256, 16: [0, 5, 9] });
    expect(run(files, { engine: 'vm' })).toMatchRam({ SP: 256, 16: [0, 5, 9] });
  });

  test('a very long expression does not exhaust the JavaScript stack', () => {
    const text = `push constant 1\n${'push temp 0\nadd\nnot\n'.repeat(20_000)}${'push temp 1\n'.repeat(20_000)}${'sub\n'.repeat(20_000)}`;
    expect(translateText({ 'a.vm': text }, { level }).size).toBeGreaterThan(60_000);
  });

  test('a call to a missing function faults, in the assembly on its own too', () => {
    const files = { 'Sys.vm': lines('function Sys.init 0; call gone 0; return') };
    const options = { level, allowUndefined: true };
    expect(run(files, options).diagnostics.at(-1)).toMatchObject({
      message: 'called gone, which is not defined',
      line: 2,
    });
    expect(run({ 'a.asm': translateText(files, options).assembly }).status).toBe('fault');
  });
});
