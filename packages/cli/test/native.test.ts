import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { CLI, n2t } from '#test/command';
import { filesBelow, folderWith, read, ROOT } from '#test/files';
import { cc, describeOn } from '../../x86/test/native';

const PROGRAM = {
  'Big/Big.java': 'class Big { public static void main(String[] a) { System.out.println(100000 * 3); } }',
};

function buildWith(compiler, folder, ...args) {
  return spawnSync(process.execPath, [CLI, 'build', 'Big', ...args], {
    cwd: folder,
    encoding: 'utf8',
    env: { ...process.env, CC: compiler },
  });
}

describeOn('x86-64')('with a C compiler', () => {
  test('build gives an executable', () => {
    const folder = folderWith(PROGRAM);
    expect(n2t(folder, 'build', 'Big', '--target', 'x86-64')).toEqual({ status: 0, stdout: '', stderr: '' });
    expect(spawnSync(join(folder, 'Big/Big'), { encoding: 'utf8' }).stdout).toBe('300000\n');
  });

  test('assembly links with the runtime that is shipped', () => {
    const folder = folderWith(PROGRAM);
    n2t(folder, 'build', 'Big', '-o', 'big.s');
    cc(folder, 'x86-64', 'big.s', join(ROOT, 'dist/n2t-runtime.c'));
    expect(spawnSync(join(folder, 'a.out'), { encoding: 'utf8' }).stdout).toBe('300000\n');
  });

  test('without 32-bit libraries, the message says what to install', () => {
    const { status, stderr } = buildWith(
      `${process.env.CC ?? 'cc'} -nostdinc`,
      folderWith(PROGRAM),
      '--target',
      'i386',
    );
    expect([status, stderr]).toEqual([1, expect.stringContaining('gcc-multilib')]);
  });
});

test('without a C compiler nothing is written, and assembly still is', () => {
  const folder = folderWith({ ...PROGRAM, 'Big/Big': 'old' });
  expect(buildWith('./absent', folder, '--target', 'x86-64')).toMatchObject({
    status: 1,
    stderr: expect.stringMatching(/cannot run the C compiler[^]*install gcc/),
  });
  expect(read(folder, 'Big/Big')).toBe('old');
  expect(buildWith('./absent', folder, '--target', 'i386', '-o', 'big.s').status).toBe(0);
  expect(filesBelow(folder)).toEqual(['Big/Big', 'Big/Big.java', 'big.s']);
});

test.each([
  [['--layout', 'hashed'], 'needs --target'],
  [['--target', 'hack', '-o', 'big.s'], 'expected a .hack'],
  [['--target', 'i386', '-o', 'big.hack'], 'expected an executable'],
  [['--target', 'i386', '--portable'], 'only for --target hack'],
])('build %j is wrong usage', (args, message) => {
  expect(n2t(folderWith(PROGRAM), 'build', 'Big', ...args)).toMatchObject({
    status: 2,
    stderr: expect.stringContaining(message),
  });
});
