import { n2t } from '#test/command';
import { COMPUTER_CHIPS } from '#test/computer-chips';
import { filesBelow, folderWith, read } from '#test/files';
import { GATE_CHIPS, hdl } from '#test/gate-chips';
import { describeWithIcarus, simulate } from '#test/icarus';

const filesOf = (chips, folder = '.') =>
  Object.fromEntries(Object.entries(chips).map(([name, text]) => [`${folder}/${name}.hdl`, text]));

describe('n2t verify Chip.hdl', () => {
  test('says how it knows, and counts the parts from --chips', () => {
    const { Xor, Not, And, Or } = GATE_CHIPS;
    const folder = folderWith({ ...filesOf({ Xor }), ...filesOf({ Not, And, Or }, 'gates') });
    expect(n2t(folder, 'verify', 'Xor.hdl', '--chips', 'gates')).toEqual({
      status: 0,
      stdout: `PASS Xor.hdl agrees with its specification for all 4 inputs
  your parts, proved right too: Not, Or and And
  size: 6 Nands
  longest path: 4 Nands
`,
      stderr: '',
    });
  });

  test('puts the error in the part that is wrong', () => {
    const { Xor, Or } = GATE_CHIPS;
    const folder = folderWith(filesOf({ Xor, Or: Or.replace('b=nb', 'b=na') }));
    const { status, stdout, stderr } = n2t(folder, 'verify', 'Xor.hdl', '--json');
    expect(status).toBe(1);
    expect(JSON.parse(stdout)).toMatchObject({
      passed: false,
      chips: [
        {
          name: 'Or',
          status: 'wrong',
          failure: { steps: [{ a: 0, b: 1 }], pin: 'out', actual: 0, expected: 1 },
        },
        { name: 'Xor', status: 'exhausted', cases: 4 },
      ],
    });
    expect(stderr).toContain('Or.hdl:1:6: error: with a=0, b=1, out is 0 and should be 1');
    expect(n2t(folder, 'verify', 'Xor.hdl').stdout).toMatch(
      /^FAIL Xor.hdl differs from its specification: its part Or is wrong\n/,
    );
  });

  test.each([
    [['Main.vm'], 2, 'verify takes one .hdl file'],
    [['Xor.hdl', '--cycles', '5'], 2, '--cycles is for verifying a translation'],
    [['Xor.hdl', 'Xor.hdl'], 2, 'a chip is verified by itself'],
    [['Xor.hdl'], 1, 'Xor has no parts yet'],
  ])('refuses %j', (words, status, message) => {
    const folder = folderWith(filesOf({ Xor: hdl('Xor', 'a, b', 'out', '') }));
    expect(n2t(folder, 'verify', ...words)).toEqual({
      status,
      stdout: '',
      stderr: expect.stringContaining(message),
    });
  });
});

describe('n2t build Chip.hdl', () => {
  test('writes a module for each chip, with legal names', () => {
    const parts = 'Bit(in=wire, load=a-b[1], out=held, out=out[2]);';
    const folder = folderWith(filesOf({ table: hdl('table', 'wire, a-b[2]', 'out[3]', parts) }));
    expect(n2t(folder, 'build', 'table.hdl').status).toBe(0);
    expect(read(folder, 'table.v')).toContain(`module table_ (
  input clk,
  input wire_,
  input [1:0] a_b,
  output [2:0] out
);
  wire held;
  Bit bit_1 (.clk(clk), .in(wire_), .load(a_b[1]), .out(held));
  assign out = {held, 2'b00};
endmodule
`);
  });

  test.each([
    [['Not.hdl', '-o', 'Not.hack'], 'expected a .v file'],
    [['Not.hdl', '-O2'], '-O is for building a program'],
    [['.', '-o', 'all.v'], 'Verilog is written from one .hdl file'],
  ])('refuses %j', (words, message) => {
    const folder = folderWith(filesOf({ Not: GATE_CHIPS.Not }));
    expect(n2t(folder, 'build', ...words)).toMatchObject({
      status: 2,
      stderr: expect.stringContaining(message),
    });
    expect(filesBelow(folder)).toEqual(['Not.hdl']);
  });
});

describeWithIcarus('the test of a Computer in Icarus', () => {
  test('it runs the program in ROM_FILE, and reads the key', () => {
    const folder = folderWith({
      ...filesOf({ ...GATE_CHIPS, ...COMPUTER_CHIPS }),
      'Twice.asm': '@KBD\nD=M\nD=D+M\n@SCREEN\nM=D\n',
    });
    n2t(folder, 'assemble', 'Twice.asm');
    const bench = `module bench;
      reg clk = 0;
      Computer computer (.clk(clk), .key(16'd21), .reset(1'b0));
      initial begin
        repeat (10) #1 clk = ~clk;
        #1 $display("%0d", computer.memory_3.screen_3.words[0]);
      end
    endmodule`;
    const files = {
      'computer.v': n2t(folder, 'build', 'Computer.hdl', '-o', '-').stdout,
      'bench.v': bench,
      'Twice.hack': read(folder, 'Twice.hack'),
    };
    expect(simulate(files, '-DROM_FILE="Twice.hack"').at(-1)).toBe('42');
  });
});
