import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { n2t } from '#test/command';
import { copyOf, COURSE, describeWithCourse, filesBelow, folderWith, read, ROOT } from '#test/files';
import { lines } from '#test/sources';

const FIBONACCI = join(ROOT, 'test-programs/Fibonacci');

describe('verify', () => {
  const SCRIPT =
    'load Sub.asm, output-file Sub.out, compare-to Sub.cmp, output-list RAM[300]%D1.6.1; set RAM[0] 256, set RAM[1] 300, set RAM[300] 9, repeat 100 { ticktock; } output;';
  const translated = (change = String, files = {}) => {
    const folder = folderWith({
      'My Sub/Sub.vm': lines('push local 0; push constant 2; sub; pop local 0'),
      'My Sub/Sub.tst': SCRIPT,
      'My Sub/Sub.cmp': '|RAM[300]|\n|      7 |\n',
      ...files,
    });
    writeFileSync(
      join(folder, 'My Sub/Sub.asm'),
      change(n2t(folder, 'translate', 'My Sub', '-O0', '-o', '-').stdout),
    );
    return folder;
  };
  const swap = (assembly) => assembly.replace('M=M-D', 'M=D-M');
  const verify = (folder, ...flags) => n2t(folder, 'verify', 'My Sub', 'My Sub/Sub.asm', ...flags);

  test('passes a right translation', () => {
    expect(verify(translated())).toEqual({
      status: 0,
      stdout:
        'PASS My Sub/Sub.asm agrees with the VM code for all 4 commands of the run; lined up by its comments\n',
      stderr: 'note: taking the starting RAM from My Sub/Sub.tst\n',
    });
  });

  test('is what a failing test points to, and shows both lines', () => {
    const folder = translated(swap);
    expect(n2t(folder, 'test', 'My Sub').stderr).toMatch(/n2t verify ['"]My Sub['"] ['"]My Sub\/Sub.asm['"]/);
    const { status, stdout, stderr } = verify(folder);
    expect([status, stdout]).toEqual([
      1,
      'FAIL My Sub/Sub.asm:23 parts from the VM code at My Sub/Sub.vm:3; lined up by its comments\n',
    ]);
    expect(stderr.split('\n').slice(1)).toEqual([
      'My Sub/Sub.vm:3:1: error: after `sub`, the top of the stack (RAM[256]) is -7 and should be 7: the operands look swapped',
      '  3 | sub',
      '    | ^^^',
      '  help: `sub` is x-y; here x is 9 and y, the top of the stack, is 2',
      'My Sub/Sub.asm:23:1: note: in the assembly, look here',
      '  23 | M=D-M',
      '     | ^^^^^',
      '',
    ]);
  });

  test('takes --set over the script, --cycles and --json', () => {
    const folder = translated(swap);
    expect(JSON.parse(verify(folder, '--json', '--set', '300=5').stdout)).toMatchObject({
      status: 'parted',
      method: 'comments',
      vm: { file: 'My Sub/Sub.vm', line: 3, command: 'sub' },
      assembly: { line: 23, instruction: 'M=D-M' },
      differences: [{ address: 256, expected: 3, actual: -3 }],
    });
    expect(JSON.parse(verify(folder, '--json', '--cycles', '12').stdout)).toMatchObject({
      status: 'limit',
      cycles: 12,
      commands: 1,
    });
  });

  test('says when the script gives too few cycles', () => {
    const folder = translated(String, { 'My Sub/Sub.tst': SCRIPT.replace('100', '20') });
    expect(verify(folder).stderr).toMatch(/it takes \d+ cycles, and My Sub\/Sub.tst gives it only 20/);
  });

  test('fails a label that is defined twice, even if it does no harm', () => {
    const { status, stderr } = verify(translated((assembly) => `(A)\n(A)\n${assembly}`));
    expect([status, stderr]).toEqual([
      1,
      expect.stringMatching('Sub.asm:2:1: error: label A is defined twice'),
    ]);
  });

  test('says when the assembly lacks the OS', () => {
    const folder = folderWith({ 'A.vm': 'call Math.abs 1', 'A.asm': '@Math.abs\n0;JMP' });
    expect(n2t(folder, 'verify', 'A.vm', 'A.asm').stderr).toMatch(
      'A.asm: error: this calls Math.abs, which is part of the OS',
    );
  });
});

describeWithCourse('verify on projects 7 and 8', () => {
  test.each(['-O0', '-O1'])('passes our translations at %s', (level) => {
    const verdicts = ['07', '08'].flatMap((project) => {
      const root = copyOf(join(COURSE, project));
      n2t(root, 'translate', '*/*', level);
      return filesBelow(root)
        .filter((name) => name.endsWith('.asm'))
        .map((name) => JSON.parse(n2t(root, 'verify', join(name, '..'), name, '--json').stdout).status);
    });
    expect(verdicts).toEqual(Array(11).fill('agreed'));
  });
});

describe('profile', () => {
  test('prints a table, and writes a file for each viewer', () => {
    const folder = copyOf(FIBONACCI);
    const { status, stdout } = n2t(folder, 'profile', '.', '-o', 'run.speedscope.json');
    expect([status, stdout]).toEqual([
      0,
      expect.stringMatching(/^ +own +total +calls +words +function\n.*% +[\d,]+ +\d+ +Main\.\w+\n/),
    ]);
    expect(JSON.parse(read(folder, 'run.speedscope.json')).profiles[0].type).toBe('sampled');
    n2t(folder, 'profile', '.', '-o', 'run.cpuprofile');
    expect(JSON.parse(read(folder, 'run.cpuprofile')).nodes[0].callFrame.functionName).toBe('(root)');
  });

  test('of a program that is too large gives its sizes, and then the error', () => {
    const folder = folderWith({
      'Sys.vm': lines(
        `function Sys.init 0; call Sys.large 0; label END; goto END; function Sys.large 0; ${'push local 5; pop local 6; '.repeat(3000)}push constant 0; return`,
      ),
    });
    expect(n2t(folder, 'profile', '.', '-O0')).toMatchObject({
      status: 1,
      stdout: expect.stringMatching(
        /^ words {2}function\n\d\d,\d{3} {2}Sys\.large\n(.*\n)* +\d+ {2}Sys\.init\n/,
      ),
      stderr: expect.stringContaining('and the ROM holds 32,768'),
    });
    const { rom, functions } = JSON.parse(n2t(folder, 'profile', '.', '-O0', '--json').stdout);
    expect(functions.reduce((sum, { words }) => sum + words, 0)).toBe(rom);
  });

  test('with --json, adds the functions to what run gives', () => {
    const flags = [FIBONACCI, '--json', '--cycles', '5000', '--dump', '0'];
    const { functions, ...rest } = JSON.parse(n2t(ROOT, 'profile', ...flags).stdout);
    expect(rest).toEqual(JSON.parse(n2t(ROOT, 'run', ...flags).stdout));
    expect(functions.reduce((sum, { own }) => sum + own, 0)).toBe(5000);
  });
});

describe('a fault has a backtrace', () => {
  const files = {
    'Sys.vm': lines(
      'function Sys.init 0; call Sys.go 0; return; function Sys.go 0; push constant 30000; pop pointer 1; push that 0; return',
    ),
  };
  const trace = '  in Sys.go at Sys.vm:7\n  in Sys.init at Sys.vm:2\n';

  test('in a run', () => expect(n2t(folderWith(files), 'run', '.').stderr).toMatch(trace));

  test.each([
    'load A.asm, repeat 999 { ticktock; }',
    'load, set sp 261, set local 261, repeat 99 { vmstep; }',
  ])('in the script %s', (script) => {
    expect(n2t(folderWith({ ...files, 'A.tst': script }), 'test', '.').stderr).toMatch(trace);
  });
});
