import { assembleFile } from '@n2t/hack';
import { SourceFile, unwrap } from '@n2t/source';
import { lines } from '#test/sources';
import { Computer, screenHash, screenPixels } from '../src';

const romOf = (text) => unwrap(assembleFile(new SourceFile('a.asm', lines(text)))).words;

/** The ALU as chapter 2 gives it, on unsigned words. */
function bookAlu(bits, x, y) {
  const [zx, nx, zy, ny, f, no] = [...bits.toString(2).padStart(6, '0')].map(Number);
  const input = (value, zero, not) => (not ? 65535 - (zero ? 0 : value) : zero ? 0 : value);
  const out = f ? (input(x, zx, nx) + input(y, zy, ny)) % 65536 : input(x, zx, nx) & input(y, zy, ny);
  return no ? 65535 - out : out;
}

describe.each(['plain', 'interpreter', 'jit'])('%s', (engine) => {
  const computerFor = (rom, options) =>
    new Computer(typeof rom === 'string' ? romOf(rom) : rom, { engine, eager: true, ...options });

  test('all 64 ALU codes compute', () => {
    const codes = Array.from({ length: 64 }, (_, bits) => bits);
    const body = codes.flatMap((bits) => [
      ...romOf('@0; D=M; @1'),
      0xf010 | (bits << 6),
      100 + bits,
      ...romOf('M=D'),
    ]);
    const computer = computerFor(Uint16Array.from([...body, ...romOf('@0; 0;JMP')]));
    for (const [x, y] of [
      [0, 0],
      [1, 65535],
      [32767, 1],
      [32768, 32768],
      [12345, 54321],
    ]) {
      computer.ram.set([x, y]);
      computer.run(10 * (body.length + 2));
      expect([...new Uint16Array(computer.ram.slice(100, 164))]).toEqual(
        codes.map((bits) => bookAlu(bits, x, y)),
      );
    }
  });

  test('AM=M-1 reads and writes the old address', () => {
    const computer = computerFor('@5; AM=M-1; M=1');
    computer.ram[5] = 101;
    expect(computer.run(10)).toBe('end');
    expect(computer).toMatchRam({ 5: 100, 100: 1 });
    expect(computer.cycles).toBe(3);
  });

  test.each([
    [undefined, 10],
    ['new', 11],
  ])('with jump target %s, A=A+1;JMP goes to %d', (jumpTarget, pc) => {
    const computer = computerFor('@10; A=A+1;JMP', { jumpTarget });
    computer.run(2);
    expect(computer.pc).toBe(pc);
  });

  test('a hot loop faults on the exact cycle, without running the instruction', () => {
    const computer = computerFor('@16384; D=A; (L); A=D; M=-1; D=D+1; @L; 0;JMP');
    expect(computer.run(1e6)).toBe('fault');
    expect(computer).toMatchObject({
      pc: 3,
      cycles: 2 + 5 * 8193 + 1,
      fault: 'cannot write RAM[24577]: addresses go from 0 to 24576',
    });
  });

  test('a jump to a negative address faults', () => {
    const computer = computerFor('A=-1; 0;JMP');
    expect([computer.run(5), computer.fault]).toEqual([
      'fault',
      'cannot jump to -1: ROM addresses go from 0 to 32767',
    ]);
  });

  test('a pointer to the registers works, however hot', () => {
    const computer = computerFor('(L); @1; A=M; M=M+1; @2; D=M; @3; M=D; @L; 0;JMP');
    computer.ram[1] = 2;
    computer.run(9 * 20_000);
    expect(computer).toMatchRam({ 2: [20_000, 20_000] });
  });

  test('writing the ROM takes effect in code that has been compiled', () => {
    const computer = computerFor('(L); @16; M=M+1; @L; 0;JMP');
    computer.run(4000);
    computer.writeRom(0, 17);
    computer.run(400);
    expect(computer).toMatchRam({ 16: [1000, 100] });
  });

  test('a full ROM ends after its last word', () => {
    const computer = computerFor(
      Uint16Array.from([...romOf('@32000; 0;JMP'), ...Array(32766).fill(romOf('D=D+1')[0])]),
    );
    for (let trip = 1; trip <= 5; trip++) {
      computer.registers[0] = 0;
      expect([computer.run(1e6), computer.pc, computer.registers[2]]).toEqual(['end', 32768, 768 * trip]);
    }
  });
});

test('the JIT counts past 32 bits', () => {
  const computer = new Computer(romOf(`(L); ${'D=D+1; '.repeat(298)}@L; 0;JMP`));
  computer.run(300 * 15_000_001 + 7);
  expect(computer).toMatchObject({ cycles: 4_500_000_307, pc: 7 });
  expect(computer.registers[2] & 0xffff).toBe((298 * 15_000_001 + 7) % 65536);
});

test('the lowest bit of a screen word is its leftmost pixel', () => {
  const ram = new Int16Array(24577);
  const blank = screenHash(ram);
  ram[16384 + 32] = 0b101;
  expect([...screenPixels(ram).slice(512, 516)]).toEqual([0, 255, 0, 255]);
  expect(screenHash(ram)).not.toBe(blank);
});
