import { createHash } from 'node:crypto';
import { basename, dirname, join } from 'node:path';
import { assemble, compile, run, runScript, screenHash } from 'n2t';
import { n2t } from '#test/command';
import { copyOf, COURSE, describeWithCourse, filesBelow, folderWith, read } from '#test/files';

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

  test.each([
    ['hack', (name) => assemble(join(COURSE, name.replace('.hack', '.asm'))).hack],
    ['vm', (name) => compile(join(COURSE, dirname(name))).files[basename(name)]],
  ])('the .%s files are those of the official tools', (kind, make) => {
    const sums = read(COURSE, `${kind}.sha256`)
      .trim()
      .split('\n')
      .map((line) => line.split(/\s+/));
    expect(sums.map(([, name]) => [createHash('sha256').update(make(name)).digest('hex'), name])).toEqual(
      sums,
    );
  });

  test.each(['ArrayTest', 'ExpressionLessSquare', 'Square'])('the XML of %s matches', (name) => {
    const [project, output] = [join(COURSE, '10', name), folderWith()];
    n2t(output, 'compile', project, '--xml', '-o', '.');
    const files = filesBelow(project).filter((file) => file.endsWith('.xml'));
    expect(files.map((file) => read(output, file))).toEqual(
      files.map((file) => read(project, file).replaceAll('\r', '')),
    );
  });

  test('project 12 passes with the bundled OS', () => {
    expect(n2t(copyOf(join(COURSE, '12')), 'test', '.').stdout).toContain('4 passed, 0 failed');
    expect(screenHash(run(join(COURSE, '12/ScreenTest')))).toBe('d45d71ae');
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
