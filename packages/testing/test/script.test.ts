import { existsSync, symlinkSync, utimesSync } from 'node:fs';
import { join } from 'node:path';
import { Report, SourceFile } from '@n2t/source';
import { runScript } from 'n2t';
import { folderWith, read } from '#test/files';
import { damage, forSeeds } from '#test/random';
import { testUnlessWindows } from '#test/system';
import { lines } from '#test/sources';
import { parseTokens } from '../src/script/parse';
import { tokenise } from '../src/script/tokens';

const PROGRAM = { 'P.asm': lines('@5; D=-A; @1; M=D') };
const START = 'load P.asm, output-file P.out,';

function play(script, files = PROGRAM, options) {
  const folder = folderWith({ 'P.tst': script, ...files });
  const result = runScript(join(folder, 'P.tst'), options);
  const errors = result.diagnostics
    .filter(({ severity }) => severity === 'error')
    .map(({ line, column, message }) => `${line}:${column} ${message}`);
  return {
    ...result,
    folder,
    errors,
    out: existsSync(join(folder, 'P.out')) ? read(folder, 'P.out').split('\n') : undefined,
  };
}

// The tables in these two tests follow what the official emulators write.
test('the CPU emulator: variables, literals and formats', () => {
  const { out } =
    play(`${START} output-list time%S1.4.1 PC%D0.5.0 D%X1.2.1 ROM[1]%D1.7.1 ROM[9]%X1.4.1 RAM[1]%B0.16.0 RAM[1];
    while PC<>4 {ticktock;} output; set D %XFFFF, set RAM[1] %D-8, echo "hi there"; output;`);
  expect(out).toEqual([
    '| time | PC  | D  | ROM[1]  |ROM[9]|     RAM[1]     |RAM|',
    '| 4    |    4| fb |   -4912 | 8000 |1111111111111011| 1 |',
    '| 4    |    4| ff |   -4912 | 8000 |1111111111111000| 0 |',
    '',
  ]);
});

test('the VM emulator: steps, frames and statics', () => {
  const vm = lines(
    'function Sys.init 0; push constant 3; pop static 2; goto B; label B; label C; push constant 1; call Sys.f 1; label D; pop temp 0; function Sys.f 1; push argument 0; return',
  );
  const { out } = play(
    'load, output-file P.out, output-list line%S0.11.0 sp%D0.3.0 RAM[257]%D0.2.0 RAM[18]%D0.1.0; repeat 4 {vmstep;} repeat 7 {vmstep, output;}',
    { 'Sys.vm': vm },
  );
  expect(out.slice(1, -1)).toEqual([
    '|Sys.init.-1|256| 0|3|',
    '|Sys.init.4 |257| 0|3|',
    '|Sys.init.5 |262| 9|3|',
    '|Sys.f.0    |263| 9|3|',
    '|Sys.f.1    |264| 9|3|',
    '|Sys.init.2 |257| 9|3|',
    '|Sys.init.6 |256| 9|3|',
  ]);
});

test('load clears the registers and the screen, and keeps other RAM', () => {
  const { out } = play(
    `${START} set RAM[7] 7, set RAM[16384] 1, ticktock, load P.asm, output-list RAM[7] RAM[16384] A time; output;`,
  );
  expect(out[1]).toBe('| 1 | 0 | 0 | 0 |');
});

test('! ends the script, and a script can write the ROM', () => {
  const { out, status } = play(
    'output-file P.out, set ROM[0] 3, output-list A%D0.1.0; repeat { ticktock, output! }',
    {},
  );
  expect([status, out]).toEqual(['passed', ['|A|', '|3|', '']]);
});

describe('comparing', () => {
  const script = `${START} compare-to P.cmp, output-list PC%D1.2.1 RAM[1]%D1.6.1; repeat 4 {ticktock;} output;`;
  const against = (...rows) =>
    play(script, { ...PROGRAM, 'P.cmp': ['| PC | RAM[1] |', ...rows].join('\r\n') });

  test('a star matches any character', () => expect(against('|****|     -* |', '').status).toBe('passed'));

  test('a mismatch names the column and both values, and the output is kept', () => {
    const { mismatch, errors, out } = against('|  4 |     15 |');
    expect(mismatch).toEqual({ line: 2, column: 'RAM[1]', expected: '15', actual: '-5' });
    expect(errors).toEqual(['2:7 RAM[1]: expected 15, got -5']);
    expect(out[1]).toBe('|  4 |     -5 |');
  });

  test('lines left over fail, and so do lines too few', () => {
    expect(against('|  4 |     -5 |', '|  4 |     -5 |').errors).toEqual([
      '3:1 the script ended with 1 line of the compare file left over',
    ]);
    expect(against().message).toContain('the script writes more than the 1 line of');
  });
});

describe('mistakes', () => {
  test('of syntax are all reported', () => {
    expect(play('load P.asm,\nrepeat 3 { ticktock };\nset A = 1;\nrepeat 2 { ticktock').errors).toEqual([
      '2:20 expected , or ; at the end of this command',
      '2:22 unexpected ;',
      '3:7 unexpected =',
      '4:10 this { is never closed',
      '4:20 expected , or ; at the end of this command',
    ]);
  });

  test('of meaning are all reported, before anything runs', () => {
    const { errors, out } = play(
      `${START}\ntiktock;\nset RAM[24577] 1;\nset time 70000;\noutput-list ram[0] A%Q1.1.1;\nrepeat 0 { vmstep; }\nset A 1 output;`,
    );
    expect(errors).toEqual([
      '2:1 unknown command tiktock',
      '3:5 RAM[24577] is out of range',
      '4:5 time cannot be set',
      '4:10 expected a 16-bit value such as -5, %XFF or %B101, not 70000',
      '5:13 unknown variable ram[0]',
      '5:20 cannot read the format of A%Q1.1.1',
      '6:8 expected a number of times, 1 or more, not 0',
      '6:12 unknown command vmstep',
      '7:8 expected , or ; before output',
    ]);
    expect(out).toBeUndefined();
  });

  test('a fault names the line of the program, and the old output stays', () => {
    const { errors, out } = play(`${START} repeat 5 {ticktock;}`, { 'P.asm': 'A=-1\nM=0', 'P.out': 'old' });
    expect([errors, out]).toEqual([['2:1 cannot write RAM[-1]: addresses go from 0 to 24576'], ['old']]);
  });

  test('an endless script times out', () => {
    expect(play(`${START} while D = 0 { set A 1; }`, PROGRAM, { timeout: 0.05 }).message).toBe(
      'timed out after 0.05 s',
    );
  });

  test('nesting has a limit', () => {
    expect(play('repeat 1 {\n'.repeat(5000)).errors).toEqual([
      expect.stringContaining('nested deeper than the limit of 32'),
    ]);
  });

  test('a damaged script never crashes, and has at most one parse', () => {
    const text = `${START} output-list RAM[0]%D2.6.2 A; set RAM[0] %X10, /* a */ repeat 3 { ticktock; } while PC < 4 { ticktock; } echo "x"; output!`;
    forSeeds(300, (random) => {
      const script = damage(text, random);
      const report = new Report();
      expect(
        parseTokens(tokenise(new SourceFile('a.tst', script), report), report).length,
      ).toBeLessThanOrEqual(1);
      const { status, errors } = play(script, PROGRAM, { timeout: 0.05 });
      expect(status === 'failed').toBe(errors.length > 0);
    });
  });
});

describe('the output file', () => {
  const writingTo = (name) => `load P.asm, output-file "${name}", compare-to wanted.txt, output-list A;`;
  const files = { ...PROGRAM, 'wanted.txt': '| A |' };

  test.each(['../escaped.out', 'sub/../../escaped.out', '/tmp/n2t-escaped.out'])('cannot be %s', (name) => {
    const { message, folder } = play(writingTo(name), files);
    expect(message).toContain("must be inside the script's folder");
    expect(existsSync(join(folder, '../escaped.out'))).toBe(false);
  });

  test.each(['P.asm', 'P.tst', 'Other.vm', 'wanted.txt'])('cannot replace %s', (name) => {
    const { message, folder } = play(writingTo(name), files);
    expect(message).toContain('could replace an input');
    expect([read(folder, 'P.asm'), read(folder, 'wanted.txt')]).toEqual([files['P.asm'], '| A |']);
  });

  testUnlessWindows.each(['link.out', 'linked/victim'])('cannot leave through %s', (name) => {
    const [folder, outside] = [
      folderWith({ ...files, 'P.tst': writingTo(name) }),
      folderWith({ victim: 'safe' }),
    ];
    symlinkSync(join(outside, 'victim'), join(folder, 'link.out'));
    symlinkSync(outside, join(folder, 'linked'));
    expect(runScript(join(folder, 'P.tst')).status).toBe('failed');
    expect(read(outside, 'victim')).toBe('safe');
  });
});

describe('finding the program', () => {
  const script = `${START} set RAM[0] 256, output-list RAM[256]%D0.1.0; repeat 30 {ticktock;} output;`;

  test('missing assembly is translated in memory', () => {
    const { out, folder } = play(script, { 'P.vm': 'push constant 7' });
    expect([out[1], existsSync(join(folder, 'P.asm'))]).toEqual(['|7|', false]);
  });

  test('assembly older than its VM code is used, with a warning', () => {
    const folder = folderWith({ 'P.tst': script, 'P.vm': 'push constant 7', 'P.asm': '@256\nM=1' });
    utimesSync(join(folder, 'P.asm'), 1, 1);
    expect(runScript(join(folder, 'P.tst')).diagnostics[0]).toMatchObject({
      severity: 'warning',
      message: expect.stringContaining('is older than'),
    });
    expect(read(folder, 'P.out')).toContain('|1|');
  });

  test('a name may differ in case', () => expect(play(script, { 'p.ASM': '@256\nM=1' }).out[1]).toBe('|1|'));

  test('one that runs for ever is skipped', () => {
    expect(play('load P.asm; repeat { ticktock; }').status).toBe('skipped');
  });
});
