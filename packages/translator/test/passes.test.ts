import { linked } from '#test/sources';
import { printProcedure } from '../src/ir/print';
import { liftProgram } from '../src/framed/lift-program';

/** The IR of a function with two locals and this body, on one line. */
function after(body) {
  const [procedure] = liftProgram(linked(`function f 2; ${body}; push constant 0; return`));
  return printProcedure(procedure)
    .replace(/^b0:\n\s*/, '')
    .replace(/\n\s*return\(0\)$/, '')
    .replace(/:\n\s*/g, ': ')
    .replace(/\n\s*/g, '; ');
}

describe('lifting', () => {
  test.each([
    ['push local 0; push local 1; sub; pop temp 0', 'temp[0] = local[0] - local[1]'],
    [
      'push local 0; push constant 2; call f 1; add; pop local 1',
      'push(local[0], 2); f/1; local[1] = pop() + pop()',
    ],
    [
      'push local 0; push local 1; pop local 0; pop local 1',
      'scratch[1] = local[0]; local[0] = local[1]; local[1] = scratch[1]',
    ],
    [
      'push static 0; push constant 1; pop that 0; pop local 0',
      'scratch[1] = RAM[16]; that[0] = 1; local[0] = scratch[1]',
    ],
    ['push constant 1; label L; pop local 0', 'push(1); to L; L: local[0] = pop()'],
  ])('%s', (before, expected) => expect(after(before)).toBe(expected));

  test('holds nothing back where a segment may overlap the stack', () => {
    expect(after('push constant 1; push local 2; add; pop temp 0')).toBe(
      'push(1); push(local[2]); temp[0] = pop() + pop()',
    );
    expect(after('push constant 0; pop pointer 1; push constant 1; push that 0; add; pop temp 0')).toBe(
      'THAT = 0; push(1); push(that[0]); temp[0] = pop() + pop()',
    );
  });
});

describe('folding', () => {
  test.each([
    ['push constant 32767; push constant 1; add; pop temp 0', 'temp[0] = -32768'],
    ['push constant 5; push local 0; add; push constant 2; sub; pop temp 0', 'temp[0] = local[0] + 3'],
    ['push constant 5; push local 0; lt; not; not; pop temp 0', 'temp[0] = local[0] > 5'],
    ['push local 0; push constant 7; and; push constant 8; lt; pop temp 0', 'temp[0] = -1'],
    ['call f 0; push constant 0; and; pop temp 0', 'f/0; temp[0] = pop() & 0'],
  ])('%s', (before, expected) => expect(after(before)).toBe(expected));
});

describe('jumps', () => {
  test('go straight to where they end up', () => {
    expect(after('push local 0; if-goto T; goto F; label T; push constant 1; pop local 1; label F')).toBe(
      'if (local[0]) T else F; T: local[1] = 1; to F; F:',
    );
  });

  test('a loop is tested at its bottom', () => {
    expect(after('label W; push local 0; if-goto E; push constant 1; pop local 0; goto W; label E')).toBe(
      'to W; b1: local[0] = 1; to W; W: if (local[0]) E else b1; E:',
    );
  });

  test('a loop that does nothing is kept', () => {
    expect(after('label A; goto B; label B; goto A')).toBe('to A; A: to A');
  });
});

describe('dead stores', () => {
  test.each([
    ['push local 0; pop temp 0; push local 1; pop temp 0', 'temp[0] = local[1]'],
    ['push local 0; pop temp 0; push that 0; pop temp 0', 'temp[0] = local[0]; temp[0] = that[0]'],
    ['push local 0; pop that 0; push local 1; pop that 0', 'that[0] = local[0]; that[0] = local[1]'],
  ])('%s', (before, expected) => expect(after(before)).toBe(expected));
});
