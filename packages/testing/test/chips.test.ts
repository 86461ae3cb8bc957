import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { n2t } from '#test/command';
import { copyOf, COURSE, describeWithCourse, folderWith, read } from '#test/files';
import { HACK_CHIPS } from '#test/hack-chips';
import { testFile } from '../src/node';

const chip = (name, pins, parts) => ({ [`${name}.hdl`]: `CHIP ${name} { ${pins} PARTS: ${parts} }` });
const RAM = chip(
  'M',
  'IN in[16], load, address[3]; OUT out[16], held[16];',
  'RAM8(in=in, load=load, address=address, out=out); DRegister(in=in, load=load, out=held);',
);

function play(script, files, options) {
  const folder = folderWith({ 'T.tst': script, ...files });
  const result = testFile(join(folder, 'T.tst'), options);
  const rows = readdirSync(folder).includes('T.out') ? read(folder, 'T.out').trim().split('\n').slice(1) : [];
  return { ...result, rows: rows.map((row) => row.replaceAll(' ', '')) };
}

test('a tick takes values, a tock shows them, and nothing moves between evaluations', () => {
  const script = `load M.hdl, output-file T.out, output-list time%S0.2.0 out%D0.2.0 held%D0.2.0 DRegister[]%D0.2.0 RAM8[0]%D0.2.0;
    set in 7, set load 1, tick, output; eval, output; tock, output; set address 1, output; eval, output; set RAM8[1] -3, output;`;
  expect(play(script, RAM).rows).toEqual([
    '|0+|0|0|7|7|',
    '|0+|0|0|7|7|',
    '|1|7|7|7|7|',
    '|1|7|7|7|7|',
    '|1|0|7|7|7|',
    '|1|-3|7|7|7|',
  ]);
});

test.each([
  ['tick, tick;', 'the clock is already up'],
  ['tock;', 'the clock is already down'],
  ['set address 8;', '8 does not fit in the 3 bits of address'],
  ['set out 1;', 'out cannot be set'],
  ['set RAM8[8] 1;', 'the script cannot reach RAM8[8]'],
  ['set ARegister[] 1;', 'the script cannot reach ARegister[]'],
  ['ROM32K load P.hack;', 'M has no built-in ROM32K to load the program into'],
  ['echo "Hold down K", while out <> 75 { eval; }', 'with the K key (75) held down, out is 0'],
  ['repeat { tick, tock; } output;', 'timed out after 0.2 s'],
])('%s fails', (commands, message) => {
  expect(play(`load M.hdl, ${commands}`, RAM, { timeout: 0.2 })).toMatchObject({ status: 'failed', message });
});

test('a wrong row shows its inputs, and the bits that differ', () => {
  const files = {
    ...chip('T', 'IN in[4]; OUT out[4];', 'Not16(in[0..3]=in, out[0..3]=out);'),
    'T.cmp': '|  in  | out  |\n| 0011 | 0101 |',
  };
  // As the web IDE has it, with no load and no compare-to, and a bus with no format.
  const { diagnostics } = play('output-list in out; set in 3, eval, output;', files);
  expect(diagnostics[0].notes).toEqual([
    'the inputs are in=0011',
    'expected 0101',
    '     got 1100',
    '         ^  ^  bits 0, 3 differ, counting from 0 on the right',
  ]);
});

describe('whose chip was judged', () => {
  const script =
    'load Not.hdl, output-file T.out, compare-to T.cmp, output-list out; set in 0, eval, output;';
  const judge = (files, options) => play(script, { 'T.cmp': '|out|\n| 1 |', ...files }, options);

  test.each([{}, { 'Not.hdl': 'CHIP Not { IN in; OUT out; BUILTIN Not; }' }])(
    'the built-in is a stand-in: %j',
    (files) => {
      expect(judge(files)).toMatchObject({ status: 'passed', standIns: [{ kind: 'chip' }] });
      expect(judge(files, { own: true }).status).toBe('failed');
    },
  );

  test('a chip with no parts is not written yet', () => {
    const files = chip('Not', 'IN in; OUT out;', '');
    expect([{}, { own: true }, { official: true }].map((options) => judge(files, options).status)).toEqual([
      'skipped',
      'failed',
      'failed',
    ]);
  });

  test('a part is the file beside the chip, then one from --chips, and then the built-in', () => {
    const not = chip('Not', 'IN in; OUT out;', 'Xor(a=in, b=true, out=out);');
    const wrong = chip('Xor', 'IN a, b; OUT out;', 'And(a=a, b=b, out=out);');
    const chips = [folderWith(wrong)];
    expect(judge(not).status).toBe('passed');
    expect(judge(not, { chips }).status).toBe('failed');
    expect(judge({ ...not, 'Xor.hdl': HACK_CHIPS['Xor.hdl'] }, { chips }).status).toBe('passed');
  });
});

test('--vcd writes each change of each pin', () => {
  const folder = folderWith({ ...RAM, 'T.tst': 'load M.hdl, set in 5, set load 1, tick, tock;' });
  expect(n2t(folder, 'test', 'T.tst', '--vcd', 'T.vcd').status).toBe(0);
  const waves = read(folder, 'T.vcd');
  expect(waves).toContain('$var wire 16 n4 out [15:0] $end');
  expect(waves.slice(waves.indexOf('#1'))).toBe('#1\n1n0\nb101 n1\n1n2\n#2\n0n0\nb101 n4\nb101 n5\n#3\n');
});

describeWithCourse("the course's scripts", () => {
  test.each(['01', '02', '03/a', '03/b', '05'])(
    'of %s pass on our own chips, and on the built-ins of the others',
    (project) => {
      const course = copyOf(join(COURSE, project));
      const names = readdirSync(course);
      const kept = names.filter((name) => !name.endsWith('.hdl')).map((name) => [name, read(course, name)]);
      const ours = Object.entries(HACK_CHIPS).filter(([name]) => names.includes(name));
      const folder = folderWith(Object.fromEntries([...kept, ...ours]));
      const results = names
        .filter((name) => name.endsWith('.tst'))
        .map((name) => testFile(join(folder, name), { official: true }));
      expect(results.length).toBeGreaterThan(2);
      expect(
        results.filter(({ status }) => status !== 'passed').map(({ path, message }) => `${path}: ${message}`),
      ).toEqual([]);
    },
  );
});
