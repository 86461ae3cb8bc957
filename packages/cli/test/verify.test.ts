import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { n2t } from '#test/command';
import { folderWith } from '#test/files';
import { lines } from '#test/sources';

describe('verify and the OS', () => {
  const folder = folderWith({
    'P/Sys.vm': lines(
      'function Sys.init 0; push constant 3; call Math.abs 1; pop temp 0; label END; goto END',
    ),
    'OS/Math.vm': lines('function Math.abs 1; push argument 0; return'),
  });
  const translate = (...flags) => n2t(folder, 'translate', 'P', '-O0', '-o', '-', ...flags).stdout;

  test('says that the assembly may hold another', () => {
    writeFileSync(join(folder, 'Other.asm'), translate('--os', 'OS'));
    expect(n2t(folder, 'verify', 'P', 'Other.asm').stderr).toMatch(
      /the assembly may hold another OS[^]*--os FOLDER/,
    );
    expect(n2t(folder, 'verify', 'P', 'Other.asm', '--os', 'OS').status).toBe(0);
  });

  test('blames a command in it if the comments show that it is the same', () => {
    writeFileSync(join(folder, 'Same.asm'), translate().replace(/(\(Math\.abs\)[^]*?)@ARG/, '$1@LCL'));
    expect(n2t(folder, 'verify', 'P', 'Same.asm').stderr).toMatch(
      'error: after `push argument 0` in Math.abs',
    );
  });
});

test('verify says that a translation is too large for the ROM, and passes none of which it saw nothing', () => {
  const assemblyWith = (words) =>
    `@START\n0;JMP\n${'D=0\n'.repeat(words)}(START)\n${lines('@SP; AM=M+1; A=A-1; M=1')}`;
  const folder = folderWith({
    'A.vm': 'push constant 1',
    'Large.asm': assemblyWith(40_000),
    'Huge.asm': assemblyWith(70_000),
  });
  expect(n2t(folder, 'verify', 'A.vm', 'Large.asm')).toMatchObject({
    status: 0,
    stdout: expect.stringMatching('for all 1 command of the run, but is too large for the ROM'),
    stderr: expect.stringMatching('warning: the program takes 40,006 words, and the ROM holds 32,768'),
  });
  expect(n2t(folder, 'verify', 'A.vm', 'Huge.asm')).toMatchObject({
    status: 1,
    stdout: '',
    stderr: expect.stringMatching('nothing was compared'),
  });
});
