import { printBits } from '@n2t/hack';
import type { ColumnFormat } from './columns';

const RADIXES = { B: 2, D: 10, X: 16, S: NaN };

/** Lines that show two cells' values in binary, with a mark under each bit that differs. */
export function describeDifferingBits(
  { style }: ColumnFormat,
  width: number,
  expected: string,
  actual: string,
): string[] {
  const values = [expected, actual].map((cell) =>
    /^-?[\da-f]+$/i.test(cell) ? parseInt(cell, RADIXES[style]) : NaN,
  );
  if (values.some(Number.isNaN) || values[0] === values[1]) return [];
  const [wanted, got] = values.map((value) => printBits(value).slice(-width));
  const marks = [...wanted].map((bit, index) => (bit === got[index] ? ' ' : '^'));
  const differing = marks.flatMap((mark, index) => (mark === '^' ? [width - 1 - index] : [])).reverse();
  if (differing.length === 0) return [];
  const which =
    differing.length === 1
      ? `bit ${differing[0]} differs`
      : differing.length > 6
        ? `${differing.length} bits differ`
        : `bits ${differing.join(', ')} differ`;
  return [
    `expected ${wanted}`,
    `     got ${got}`,
    `         ${marks.join('')}  ${which}, counting from 0 on the right`,
  ];
}
