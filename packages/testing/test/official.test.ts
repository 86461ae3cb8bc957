import { join } from 'node:path';
import { assemble, run, runScript } from 'n2t';
import { folderWith } from '#test/files';
import { lines } from '#test/sources';

const START = 'load P.asm, output-file P.out, compare-to P.cmp, output-list D%D0.1.0;';
const RUN = 'repeat 4 {ticktock;} output;';
const cpu = (script, files) => ({ 'P.tst': script, 'P.asm': '@1\nD=A', 'P.cmp': '|D|\n|1|\n', ...files });
const vm = (code, steps, start = '') => ({
  'P.tst': `load Sys.vm, ${start} repeat ${steps} {vmstep;}`,
  'Sys.vm': lines(code),
});
const calling = (body) => `function Sys.init 0; call Sys.f 0; push that 0; function Sys.f 1; ${body}; return`;

function verdicts(files) {
  const script = join(folderWith(files), 'P.tst');
  return [false, true].map((official) => runScript(script, { official }).status);
}

// The official verdicts here are those that the Java suite gives to such scripts.
test.each(
  Object.entries({
    'lines left over': cpu(START + RUN, { 'P.cmp': '|D|\n|1|\n|2|\n' }),
    'a duplicate label': cpu(START + RUN, { 'P.asm': lines('(L); @1; (L); D=A') }),
    'a pop to RAM[0]': vm(
      'push constant 0; pop pointer 1; push constant 2048; pop that 0; push constant 1',
      5,
    ),
    'a jump to the new A': cpu(START + RUN, { 'P.asm': '@2\nA=A+1;JMP\nD=-1\nD=D+1' }),
  }),
)('only the Java suite passes %s', (_, files) => expect(verdicts(files)).toEqual(['failed', 'passed']));

test.each(
  Object.entries({
    'an indented row': cpu(START + RUN, { 'P.cmp': '|D|\n |1|\n' }),
    'a blank after a row': cpu(START + RUN, { 'P.cmp': '|D|\n|1| \n' }),
    'a byte-order mark': cpu(START + RUN, { 'P.cmp': '\uFEFF|D|\n|1|\n' }),
    'nested loops': cpu(`${START} repeat 1 { ${RUN} }`),
    'no output-file': cpu(START.replace('output-file P.out,', '') + RUN),
    'no load': cpu(START.replace('load P.asm,', '') + RUN),
    'a value above 32767': cpu(`${START} set RAM[0] 65535, ${RUN}`),
    resetRam: cpu(`${START} set RAM[0] 5, resetRam, ${RUN}`, { 'P.asm': 'D=M+1' }),
    'unset bits in a C-instruction': cpu(`${START} set ROM[1] %B1000110000010000, ${RUN}`),
    'the web IDE’s names': vm('push local 0', 1, 'set SP 256, set LCL 300, set ARG 400,'),
    'a step past the end': vm('push constant 1', 2),
    'a pop from an empty stack': vm('pop temp 0', 1),
    'a local that is not declared': vm(calling('push local 1'), 4),
    'an argument that is not passed': vm(calling('push argument 0'), 4),
    'this at null': vm('push this 0', 1),
    'that pointed at the stack': vm('push constant 300; pop pointer 1', 2),
    'that at null after a return': vm(calling('push constant 0; pop pointer 1; push that 0'), 8),
    'a missing OS class': vm('push constant 1; call Math.abs 1', 2),
  }),
)('only the Java suite fails %s', (_, files) => expect(verdicts(files)).toEqual(['passed', 'failed']));

test.each(
  Object.entries({
    'a plain script': cpu(START + RUN),
    'a declared local': vm(calling('push local 0'), 5),
    'that just pointed at null': vm('push constant 0; pop pointer 1; push that 5', 3),
  }),
)('both pass %s', (_, files) => expect(verdicts(files)).toEqual(['passed', 'passed']));

test('the library passes it on', () => {
  const official = { official: true, cycles: 2 };
  expect([...assemble({ 'P.asm': lines('(L); @L; (L)') }, official).words]).toEqual([1]);
  expect(run({ 'P.asm': '@2\nA=A+1;JMP\nD=0\nD=0\nD=0' }, official).PC).toBe(3);
});
