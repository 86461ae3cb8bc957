import { SourceFile } from '@n2t/source';
import { brief, lines } from '#test/sources';
import { assembleFile } from '../src';

const assemble = (text) => assembleFile(new SourceFile('a.asm', lines(text)));
const warnings = (text) =>
  brief(assemble(text)).map((line) => line.replace(/^a.asm:(\d+):\d+: warning/, '$1'));

test('a slip in a symbol gives the same words, and a warning each', () => {
  const text = '@Screen; M=-1; @r2; M=1; @0x4000; M=-1; @R2+1; M=1; @r2; M=0';
  expect([...assemble(text).value.words].filter((word) => word < 0x8000)).toEqual([16, 17, 18, 19, 17]);
  expect(warnings(text)).toEqual([
    '1: case counts in a symbol, so Screen is a variable, at RAM[16] [did you mean SCREEN?]',
    '3: case counts in a symbol, so r2 is a variable, at RAM[17] [did you mean R2?]',
    '5: a number is written in decimal digits alone, so 0x4000 is a variable, at RAM[18] [write @16384]',
    '7: an A-instruction does no arithmetic, so R2+1 is a variable, at RAM[19] [write the number, or work it out with C-instructions]',
  ]);
});

test.each([
  ['@screen; D=A', 'did you mean SCREEN?'],
  ['@kbd; D=M', 'did you mean KBD?'],
  ['@KEYBOARD; D=M', 'did you mean KBD?'],
  ['@SCREN; D=A', 'did you mean SCREEN?'],
  ['@sp; A=M; M=D; @sp; M=M+1', 'did you mean SP?'],
  ['@r2; M=0; @R0; D=M; @r2; D=D+M; M=D', 'did you mean R2?'],
  ['@R16; M=1', 'for RAM[16], write @16'],
  ['(Back); @BACK; D=A', 'did you mean Back?'],
  ['(LOOP); @loop; 0;JMP', 'did you mean LOOP?'],
  ['@0b101; D=A', 'write @5'],
  ['@4000h; D=A', 'write @16384'],
  ['@16_384; D=A', 'write @16384'],
  ['@1.5; D=A', 'a whole number'],
  ['@00001111; D=A', 'write @15'],
  ['@SCREEN+32; M=0; D=M', 'no arithmetic'],
  ['@n; M=0; @n-1; D=M', 'no arithmetic'],
])('%s has one warning', (text, words) => {
  expect(warnings(text)).toEqual([expect.stringContaining(words)]);
});

test.each([
  '@SCREEN; D=A; @screen; M=D; @screen; A=M; M=-1',
  '@KBD; D=M; @kbd; M=D; @kbd; D=M',
  '@R0; D=M; @r2; M=D; @r2; D=M; @R1; M=D',
  '@256; D=A; @sp; M=D; @sp; AM=M+1',
  '@R16; M=1; D=M',
  '@16384; D=A; @screen; M=D',
  '@R0; D=M; @r0; M=D; @r0; D=M; @sum; M=D',
  '(SUM); @sum; M=0',
  '@n; M=0; @n-1; M=1; D=M',
  '@my-file.0; D=M; @row-1; D=M; @2x; M=0; @007; @0010',
  '(sp); @sp; 0;JMP',
])('%s has none', (text) => {
  expect(warnings(text)).toEqual([]);
});

test('a write to the keyboard is placed on the instruction that writes', () => {
  expect(warnings('@KBD; D=M; M=0; @24576; MD=D+1').map((line) => line.split(',')[0])).toEqual([
    '3: M=0 writes to KBD',
    '5: MD=D+1 writes to KBD',
  ]);
  expect(warnings('@KBD; A=A-1; M=0; @KBD; D=A; @end; M=D')).toEqual([]);
});
