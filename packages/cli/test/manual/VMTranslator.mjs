// A student's unfinished translator for one-file programs. It has two mistakes, which are marked.
import { readFileSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { argv } from 'node:process';

const BASES = { local: 'LCL', argument: 'ARG', this: 'THIS', that: 'THAT' };
const FIXED = { pointer: 3, temp: 5, static: 16 };
const PUSH = '@SP M=M+1 A=M-1 M=D';
const POP = '@SP AM=M-1 D=M';

const address = (segment, index) =>
  segment in BASES ? `@${BASES[segment]} D=M @${index} A=D+A` : `@${FIXED[segment] + Number(index)}`;
const binary = (computation) => `${POP} A=A-1 M=${computation}`;
const restore = (pointer) => `@R13 AM=M-1 D=M @${pointer} M=D`;
let labels = 0;

function compare(jump) {
  const label = `COMPARED${labels++}`;
  return `${POP} A=A-1 D=M-D M=-1 @${label} D;${jump} @SP A=M-1 M=0 (${label})`;
}

const TEMPLATES = {
  push: (segment, index) =>
    segment === 'constant' ? `@${index} D=A ${PUSH}` : `${address(segment, index)} D=M ${PUSH}`,
  pop: (segment, index) => `${address(segment, index)} D=A @R13 M=D ${POP} @R13 A=M M=D`,
  add: () => binary('D+M'),
  sub: () => binary('M-D'),
  and: () => binary('D&M'),
  or: () => binary('D|M'),
  neg: () => '@SP A=M-1 M=!M', // Mistake: this is `not`.
  not: () => '@SP A=M-1 M=!M',
  eq: () => compare('JEQ'),
  gt: () => compare('JGT'),
  lt: () => compare('JLT'),
  label: (label) => `(${label})`,
  goto: (label) => `@${label} 0;JMP`,
  'if-goto': (label) => `${POP} @${label} D;JNE`,
  function: (name, locals) => `(${name})${` D=0 ${PUSH}`.repeat(locals)}`,
  return: () =>
    [
      '@LCL D=M @R13 M=D @5 A=D-A D=M @R14 M=D',
      `${POP} @ARG A=M M=D D=A+1 @SP M=D`,
      ...['THIS', 'THAT', 'ARG', 'LCL'].map(restore), // Mistake: THAT comes first.
      '@R14 A=M 0;JMP',
    ].join(' '),
};

const program = join(argv[2], basename(argv[2]));
const assembly = readFileSync(`${program}.vm`, 'utf8')
  .split('\n')
  .map((line) => line.replace(/\/\/.*/, '').trim())
  .filter(Boolean)
  .flatMap((command) => {
    const [name, ...operands] = command.split(/\s+/);
    return [`// ${command}`, ...TEMPLATES[name](...operands).split(' ')];
  });
writeFileSync(`${program}.asm`, `${assembly.join('\n')}\n`);
