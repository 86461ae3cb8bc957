import { join } from 'node:path';
import { run } from '@n2t/api';
import { folderWith } from '#test/files';
import { HACK_CHIPS } from '#test/hack-chips';

/** The test computer, with more files and with edits of the form [chip, text, replacement]. */
function computerWith(edits = [], more = {}) {
  const files = { ...HACK_CHIPS, ...more };
  for (const [chip, text, replacement] of edits) {
    expect(files[`${chip}.hdl`]).toContain(text);
    files[`${chip}.hdl`] = files[`${chip}.hdl`].replace(text, replacement);
  }
  return join(folderWith(files), 'Computer.hdl');
}

const asm = (text) => ({ 'Main.asm': text.replaceAll(' ', '\n') });
const jack = (body) => ({ 'Main.jack': `class Main { function void main() {\n${body}\nreturn; } }` });

const OWN_RAM = {
  'RAM16K.hdl': `CHIP RAM16K { IN in[16], load, address[14]; OUT out[16]; PARTS:
    DMux4Way(in=load, sel=address[12..13], a=load0, b=load1, c=load2, d=load3);
    ${[0, 1, 2, 3].map((n) => `RAM4K(in=in, load=load${n}, address=address[0..11], out=out${n});`).join('\n')}
    Mux4Way16(a=out0, b=out1, c=out2, d=out3, sel=address[12..13], out=out); }`,
};
const NO_JUMP_ON_ZERO = ['CPU', 'b=instruction[1]', 'b=false'];

describe('a computer that is right', () => {
  test.each([0, 2])('runs a Jack program with keys as the emulator does, at level %s', (level) => {
    const program = jack('do Output.printInt(Keyboard.readInt("n? ") * 3);');
    const options = { level, keys: '14{enter}' };
    const result = run(program, { ...options, computer: computerWith() });
    expect(result).toMatchObject({ status: 'halted', text: 'n? 14\n42' });
    expect(result).toEqual(run(program, options));
  });

  test.each([
    ['an end loop', '@R0 D=M @R1 M=D+M (END) @END 0;JMP', {}],
    ['the end of the program', '@R0 D=M @SCREEN M=D', {}],
    ['the limit', '(L) @R1 M=M+1 @L 0;JMP', { cycles: 100_001 }],
    ['a wait for a key', '(L) @KBD D=M @L D;JEQ', { cycles: 100_001 }],
    ['a fault', '@30000 M=1', {}],
    ['a jump that writes A', '@3 A=A+1;JMP D=1 D=D-1 D=D-1', {}],
  ])('stops at %s, with built-in RAM and with its own', (_, text, more) => {
    const options = { set: { R0: -6, R1: 7, 5000: 1 }, ...more };
    for (const computer of [computerWith(), computerWith([], OWN_RAM)])
      expect(run(asm(text), { ...options, computer })).toEqual(run(asm(text), options));
  });
});

describe('a computer that is wrong', () => {
  test.each([
    [NO_JUMP_ON_ZERO, '@3 D;JLE D=1 D=-1', 2, 'CPU', '`D;JLE` with A=3, D=0 does not jump'],
    [['CPU', 'b=instruction[1]', 'b=true'], '@3 D;JGT D=1 D=1', 2, 'CPU', 'jumps, and should not'],
    [['CPU', 'PC(in=a', 'PC(in=d'], '@3 0;JMP D=1 D=1', 2, 'CPU', 'jumps to 0, not to 3'],
    [['CPU', 'load=loadD', 'load=instruction[4]'], 'D=1 @16', 2, 'CPU', '`@16` leaves 0 in D, not 1'],
    [['CPU', 'Mux(a=true', 'Mux(a=false'], '@7', 1, 'CPU', '`@7` leaves 0 in A, not 7'],
    [
      ['CPU', 'And(a=instruction[15], b=instruction[3]', 'And(a=true, b=instruction[3]'],
      '@8',
      1,
      'CPU',
      'sets writeM',
    ],
    [
      ['CPU', 'out=result, out=outM', 'out=result, out[0..7]=outM[0..7]'],
      'M=-1',
      1,
      'CPU',
      'puts 255 on outM, not -1',
    ],
    [['Memory', 'load=toRam', 'load=load'], '@SCREEN M=1', 2, 'Memory', 'leaves 1 in RAM[0], not 0'],
    [['Memory', 'load=toScreen', 'load=false'], '@SCREEN M=1', 2, 'Memory', 'leaves 0 in RAM[16384], not 1'],
    [['Memory', 'address=address[0..13]', 'address[0..3]=address[0..3]'], '@17 M=1', 2, 'Memory', 'RAM[1]'],
    [
      ['Memory', 'a=word, b=device', 'a=device, b=word'],
      'M=1 D=M',
      2,
      'Memory',
      'reads 0 from RAM[0], not 1',
    ],
    [['Computer', 'load=writeM', 'load=false'], 'M=1', 1, 'Computer', 'leaves 0 in RAM[0], not 1'],
    [['Computer', 'address=pc', 'address=addressM'], '@5 D=A', 2, 'Computer', 'ROM32K.address is 5'],
    [['Computer', 'reset=reset', 'reset=true'], '@5', 1, 'Computer', 'CPU.reset is 1'],
  ])('%j in %s', (edit, text, cycle, chip, words) => {
    expect(run(asm(text), { computer: computerWith([edit]) })).toMatchObject({
      status: 'fault',
      cycles: cycle - 1,
      message: expect.stringContaining(words),
      parting: { cycle, pc: cycle - 1, chip },
    });
  });

  test('shows the text and the RAM from just before it goes wrong', () => {
    const program = jack('do Output.printInt(1);\ndo Memory.poke(16000, 5);\ndo Output.printInt(2);');
    const computer = computerWith([
      ['Memory', 'RAM16K(in=in, load=toRam', 'RAM16K(in=in, load=toLow'],
      [
        'Memory',
        'Keyboard(',
        'ALU(x[0..14]=address, y[7]=true, y[9..13]=true, nx=true, zr=isLost); DMux(in=toRam, sel=isAt, a=toLow);\n' +
          'Or8Way(in[0..6]=address[0..6], in[7]=address[8], out=isOff); Mux(a=isLost, b=false, sel=isOff, out=isAt); Keyboard(',
      ],
    ]);
    const { parting, text, ram, cycles } = run(program, { computer });
    expect(parting).toMatchObject({ signal: 'RAM', address: 16000, expected: 5, actual: 0 });
    expect(text).toBe('1');
    expect(ram).toEqual(run(program, { cycles }).ram);
  });

  test('has to stay in the end loop', () => {
    const { parting } = run(asm('(END) @END 0;JMP'), { computer: computerWith([NO_JUMP_ON_ZERO]) });
    expect(parting).toMatchObject({ cycle: 2, instruction: '0;JMP' });
  });

  test('is not judged by an instruction beyond the limit', () => {
    const computer = computerWith([['Memory', 'load=toScreen', 'load=false']]);
    expect(run(asm('@SCREEN M=1'), { computer, cycles: 1 }).status).toBe('limit');
  });

  test('has its own RAM read back, so a lost word is found though the program never reads it', () => {
    const computer = computerWith([['RAM16K', 'load=load1', 'load=false']], OWN_RAM);
    const { parting, ram } = run(asm('@5000 M=1 @5001 M=1'), { computer });
    expect(parting).toEqual({ signal: 'RAM', address: 5000, expected: 1, actual: 0, chip: 'Memory' });
    expect([ram[5000], ram[5001]]).toEqual([0, 0]);
  });

  test('has a D that cannot be watched read back', () => {
    const bytes = ['0..7', '8..15'].map(
      (bits) =>
        `Register(in=result, load=${bits === '0..7' ? 'loadD' : 'false'}, out=d${bits[0]}, out[${bits}]=part${bits[0]});`,
    );
    const join = 'Mux16(a[0..7]=part0, a[8..15]=part8, b=false, sel=false, out=d);';
    const computer = computerWith([
      ['CPU', 'DRegister(in=result, load=loadD, out=d);', bytes.join('') + join],
    ]);
    expect(run(asm('D=-1'), { computer })).toMatchObject({ D: 255, parting: { signal: 'D', expected: -1 } });
  });
});

test('a write to the keyboard is blamed on the program', () => {
  const { diagnostics } = run(asm('@KBD M=1 D=M'), { computer: computerWith() });
  expect(diagnostics.at(-1).help).toContain('the program has written RAM[24576]');
});

test.each([
  ['', 'Computer has no parts yet'],
  ['CPU(reset=reset);', 'Computer has no built-in ROM32K'],
  ['ROM32K(address=false);', 'Computer has no CPU'],
])('a Computer of "%s" is refused', (parts, message) => {
  const computer = computerWith([], { 'Computer.hdl': `CHIP Computer { IN reset; PARTS: ${parts} }` });
  expect(() => run(asm('@1'), { computer })).toThrow(message);
});

test.each([{ engine: 'vm' }, { check: true }, { jumpTarget: 'new' }] as const)('%j is refused', (options) => {
  expect(() => run(jack(''), { ...options, computer: computerWith() })).toThrow(/a computer/);
});
