import { createHash } from 'node:crypto';
import { dirname, join } from 'node:path';
import { assemble, run, runScript } from 'n2t';
import { copyOf, COURSE, describeWithCourse, filesBelow, read } from '#test/files';

describeWithCourse('the course files', () => {
  test.each([0, 1])('projects 7 and 8 pass at -O%d, and each output is its compare file', (level) => {
    const scripts = ['07', '08'].flatMap((project) => {
      const folder = copyOf(join(COURSE, project));
      return filesBelow(folder)
        .filter((name) => name.endsWith('.tst'))
        .map((name) => join(folder, name));
    });
    expect(scripts).toHaveLength(22);
    for (const script of scripts) {
      expect({ script, ...runScript(script, { level }) }).toMatchObject({
        script,
        status: 'passed',
        diagnostics: [],
      });
      const named = (command) =>
        read(dirname(script), new RegExp(`${command} (\\S+),`).exec(read(script))[1]);
      expect(named('output-file')).toBe(`${named('compare-to').replaceAll('\r', '').trimEnd()}\n`);
    }
  });

  test('project 6 assembles to the official words', () => {
    const sums = read(COURSE, 'hack.sha256')
      .trim()
      .split('\n')
      .map((line) => line.split(/\s+/));
    const ours = sums.map(([, name]) => {
      const { hack } = assemble(join(COURSE, name.replace('.hack', '.asm')));
      return [createHash('sha256').update(hack).digest('hex'), name];
    });
    expect(ours).toEqual(sums);
  });

  test.each(['jit', 'interpreter'])('Pong.asm is in the known state on the %s', (engine) => {
    const pong = join(COURSE, '06/pong/Pong.asm');
    const result = run(pong, { engine, cycles: 19e6 });
    expect(result).toMatchObject({ status: 'limit', PC: 7959, A: 333, D: 4 });
    expect(result).toMatchRam({ SP: 333 });
    expect(run(pong, { engine })).toMatchObject({ status: 'halted', cycles: 19_761_445 });
  });

  test('Pong without its symbols is seen to halt by its loop', () => {
    const { status, cycles } = run(join(COURSE, '06/pong/PongL.asm'));
    expect([status, Math.floor((cycles - 19_761_445) / 100)]).toEqual(['halted', 0]);
  });
});
