import { SourceFile, unwrap } from '@n2t/source';
import { damage, forSeeds } from '#test/random';
import { brief, lines } from '#test/sources';
import {
  assembleFile,
  COMPS,
  DESTS,
  disassemble,
  encodeCompute,
  JUMPS,
  parseHackFile,
  printHackFile,
} from '../src';

const assemble = (text) => assembleFile(new SourceFile('a.asm', lines(text)));
const wordsOf = (text) => [...unwrap(assemble(text)).words];
const load = (text) => parseHackFile(new SourceFile('a.hack', text));

describe('the assembler', () => {
  test('encodes as the book does', () => {
    expect(printHackFile(unwrap(assemble('@21; MD=M+1; D;JGT; 0;JMP')).words)).toBe(
      '0000000000010101\n1111110111011000\n1110001100000001\n1110101010000111\n',
    );
  });

  test('gives labels their addresses, and variables theirs from 16 in order of use', () => {
    expect(wordsOf('@x; @END; @y; @x; (END); @KBD; @R15; @constructor')).toEqual([
      16, 4, 17, 16, 24576, 15, 18,
    ]);
  });

  test.each([
    ['D = D\t+ 1 ;JGT', 'D=D+1;JGT'],
    ['@a b; @ab; @c', '@16; @16; @17'],
    ['M=M+D; D=A|D; D=NOTM', 'M=D+M; D=D|A; D=!M'],
    ['DM=0; ADM=1', 'MD=0; AMD=1'],
    ['=D; D=M;', 'D; D=M'],
    ['D=M[7]; M[x]=D', '@7; D=M; @16; M=D'],
    ['(L) @L /* back */ 0;JMP', '@0; 0;JMP'],
    ['@+5; @2x; @a-b', '@5; @16; @17'],
  ])('takes %j as the official tools do', (text, plain) => {
    expect(wordsOf(text)).toEqual(wordsOf(plain));
  });

  test('reports every error at once', () => {
    expect(
      brief(assemble('@32768; @-1; D=1+D; d=M; 0;JPM; 0 JMP; D=D+2; D=A+M; (X); (X); (Y; @a#b; D=')),
    ).toEqual([
      'a.asm:1:2: error: 32768 does not fit an A-instruction, which holds 0 to 32767 [write @32767 and then A=!A (--official takes 32768 for a symbol, as the Java suite does)]',
      'a.asm:2:2: error: -1 does not fit an A-instruction, which holds 0 to 32767 [write @0 and then A=!A (--official writes the bits of -1 as an instruction, as the Java suite does)]',
      'a.asm:3:3: error: unknown computation 1+D [did you mean D+1?]',
      'a.asm:4:1: error: unknown destination d [did you mean D?]',
      'a.asm:5:3: error: unknown jump JPM [did you mean JMP?]',
      'a.asm:6:1: error: unknown computation 0JMP [did you mean 0;JMP?]',
      'a.asm:7:3: error: unknown computation D+2 [the ALU has only 0, 1 and -1; load 2 with @2 and use A]',
      'a.asm:8:3: error: unknown computation A+M [A and M cannot be used together; move one to D first]',
      'a.asm:10:1: error: label X is defined twice [rename one of them, or pass --official to take the last, as the Java suite does]',
      'a.asm:11:1: error: this label has no closing )',
      "a.asm:12:3: error: a symbol cannot contain '#' [use letters, digits and _ . $ :]",
      'a.asm:13:2: error: expected a computation, such as D+1 or 0',
    ]);
  });

  test('warns of a jump that writes A, and of a jump to what is no label', () => {
    expect(brief(assemble('(LOOP); @LOOP; A=A+1;JMP; @LOPP; D;JEQ; @R14; A=M; 0;JMP'))).toEqual([
      'a.asm:3:1: warning: A=A+1;JMP writes A and jumps [split it in two, or choose with --jump-target old|new when you run it]',
      'a.asm:4:1: warning: LOPP is jumped to, but is not a label [did you mean LOOP?]',
    ]);
  });

  test('warns when the 241st variable lands on the stack', () => {
    const variables = (count) => Array.from({ length: count }, (_, index) => `@v${index}`).join('\n');
    expect(brief(assemble(variables(240)))).toEqual([]);
    expect(brief(assemble(variables(250)))).toEqual([
      expect.stringContaining('a.asm:241:1: warning: variables run into the stack: v240 is at RAM[256]'),
    ]);
  });

  test('fills the ROM exactly, and beyond that names the largest functions', () => {
    const program = (size) =>
      `(Small.f)\n${'D=0\n'.repeat(10)}(Big.f)\nD=0\n(Big.f$LOOP)\n${'D=0\n'.repeat(size - 11)}`;
    expect(wordsOf(program(32768))).toHaveLength(32768);
    expect(assemble(program(32769)).diagnostics).toMatchObject([
      {
        message: 'the program takes 32,769 words, and the ROM holds 32,768',
        notes: [expect.any(String), '  32,759  Big.f', '      10  Small.f'],
      },
    ]);
  });
});

describe('.hack files', () => {
  test('odd lines load as in the official emulator, with a warning', () => {
    const outcome = load('101\n\n11111111111111110\n 0000000000000001 \n\n');
    expect([...outcome.value.words]).toEqual([5, 0, 0xfffe, 1]);
    expect(outcome.diagnostics).toHaveLength(3);
  });

  test('anything but a binary digit is an error', () => {
    expect(brief(load('0000000000000000\n00002'))).toEqual([
      expect.stringContaining("a.hack:2:5: error: expected 0 or 1, not '2'"),
    ]);
  });
});

describe('the disassembler', () => {
  test.each([false, true])('gives back every named instruction (labels: %s)', (labels) => {
    const words = Object.keys(COMPS).flatMap((comp) =>
      DESTS.flatMap((dest) => JUMPS.flatMap((jump, index) => [index * 900, encodeCompute(dest, comp, jump)])),
    );
    const text = unwrap(disassemble(unwrap(load(printHackFile(words))), { labels }));
    expect(text.includes('(L900)')).toBe(labels);
    expect(wordsOf(text)).toEqual(words);
  });

  test('a computation without a name is described, and does not assemble to something else', () => {
    const outcome = disassemble(unwrap(load('1110000001010000')));
    expect(outcome.value).toBe('D=!(D&A) // 1110000001010000\n');
    expect(outcome.diagnostics).toMatchObject([{ severity: 'warning' }]);
    expect(assemble(outcome.value).value).toBeUndefined();
  });
});

test.each([
  ['assembly', assemble, '// sum\n@i\nM=1\n(LOOP)\nD=M[i]\n@100\nD=D-A /* x */\n@LOOP\nD;JGT\n'],
  ['machine code', load, '0000000000010101\n1111110111011000\n'],
])('damaged %s gives a result or an error with a place', (_, parse, text) => {
  forSeeds(1000, (random) => {
    const outcome = parse(damage(text, random));
    expect(brief(outcome).some((line) => /^a\.\w+:\d+:\d+: error/.test(line))).toBe(
      outcome.value === undefined,
    );
  });
});
