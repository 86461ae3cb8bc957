import { n2t } from '#test/command';
import { COURSE, describeWithCourse, folderWith } from '#test/files';
import { HACK_CHIPS } from '#test/hack-chips';

const { 'Computer.hdl': computer, 'CPU.hdl': cpu, 'Memory.hdl': memory } = HACK_CHIPS;

const project = (ownCpu = cpu) =>
  folderWith({
    ...Object.fromEntries(Object.entries(HACK_CHIPS).map(([name, text]) => [`gates/${name}`, text])),
    '05/Computer.hdl': computer,
    '05/CPU.hdl': ownCpu,
    '05/Memory.hdl': memory,
    'Abs.asm': '@R0\nD=M\n@KEEP\nD;JGE\nD=-D\n(KEEP)\n@R1\nM=D\n',
  });
const ON_COMPUTER = ['--computer', '05/Computer.hdl'];

test('a program runs on chips from several folders', () => {
  const flags = ['--chips', 'gates', '--set', 'R0=-5', '--dump', 'R1'];
  const folder = project();
  const result = n2t(folder, 'run', 'Abs.asm', ...ON_COMPUTER, ...flags);
  expect(result).toEqual(n2t(folder, 'run', 'Abs.asm', ...flags.slice(2)));
  expect(result).toMatchObject({ status: 0, stdout: expect.stringContaining('5') });
});

test('the suggested verify names the folders of the parts, where the mistake may be', () => {
  const folder = project(cpu.replace('b=instruction[1]', 'b=false'));
  expect(n2t(folder, 'run', 'Abs.asm', ...ON_COMPUTER, '--chips', 'gates').stderr).toContain(
    'help: n2t verify 05/CPU.hdl --chips gates looks',
  );
});

test('a failed script suggests verify with those folders too', () => {
  const folder = folderWith({
    '02/Not.hdl': 'CHIP Not { IN in; OUT out; PARTS: Or(a=in, b=in, out=out); }',
    '02/Not.tst': 'output-list out; eval, output;',
    '02/Not.cmp': '|out|\n| 1 |',
    '01/Or.hdl': HACK_CHIPS['Or.hdl'].replace(/PARTS:.*/s, 'PARTS: And(a=a, b=b, out=out); }'),
  });
  expect(n2t(folder, 'test', '02', '--chips', '01').stderr).toContain('n2t verify 02/Not.hdl --chips 01');
});

test('the first wrong instruction is reported with its line, and in the JSON', () => {
  const folder = project(cpu.replace('b=instruction[1]', 'b=false'));
  expect(n2t(folder, 'run', 'Abs.asm', ...ON_COMPUTER)).toMatchObject({
    status: 1,
    stderr: `Abs.asm:4:1: error: the hardware parts from the emulator in cycle 4, at ROM[3]: \`D;JGE\` with A=5, D=0 does not jump
  4 | D;JGE
    | ^^^^^
  after 3 cycles, with PC at 3
  help: n2t verify 05/CPU.hdl looks for the part that is wrong
`,
  });
  expect(JSON.parse(n2t(folder, 'run', 'Abs.asm', ...ON_COMPUTER, '--json').stdout)).toMatchObject({
    status: 'fault',
    parting: { cycle: 4, pc: 3, instruction: 'D;JGE', signal: 'PC', expected: 5, actual: 4, chip: 'CPU' },
  });
});

test.each([
  [[...ON_COMPUTER, '--check'], '--check runs VM code'],
  [[...ON_COMPUTER, '--engine', 'vm'], '--engine vm runs VM code'],
  [['--chips', 'gates'], '--chips needs --computer'],
])('%j is a misuse', (flags, message) => {
  expect(n2t(folderWith(), 'run', 'Abs.asm', ...flags)).toMatchObject({
    status: 2,
    stderr: expect.stringContaining(message),
  });
});

describeWithCourse('Pong.asm', () => {
  test('reaches the known state on chips of Nands', () => {
    const flags = [...ON_COMPUTER, '--chips', 'gates', '--cycles', '19e6', '--dump', 'SP', '--json'];
    const { stdout } = n2t(project(), 'run', `${COURSE}/06/pong/Pong.asm`, ...flags);
    expect(JSON.parse(stdout)).toMatchObject({ status: 'limit', PC: 7959, ram: { 0: 333 } });
  });
});
