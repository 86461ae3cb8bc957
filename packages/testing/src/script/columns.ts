import { printBits } from '@n2t/hack';

/** An item of `output-list`, such as `RAM[0]%D2.6.2`. */
export interface ColumnFormat {
  readonly name: string;
  readonly style: 'D' | 'X' | 'B' | 'S';
  readonly left: number;
  readonly width: number;
  readonly right: number;
}

const WIDEST = 999;

/** Without a format a column shows the lowest bit, as in the Java tools. */
export function parseColumn(text: string): ColumnFormat | undefined {
  const match = /^([^%]+)(?:%([DXBS])(\d+)\.(\d+)\.(\d+))?$/.exec(text);
  if (!match) return undefined;
  const [, name, style = 'B', ...sizes] = match;
  const [left, width, right] = sizes.map((size: string | undefined) => Number(size ?? 1));
  return Math.max(left, width, right) > WIDEST
    ? undefined
    : { name, style: style as ColumnFormat['style'], left, width, right };
}

/** Cut to its first characters, and centred with any odd space on the right. */
export function formatHeading({ name, left, width, right }: ColumnFormat): string {
  const space = left + width + right;
  const text = name.slice(0, space);
  return (' '.repeat((space - text.length) >> 1) + text).padEnd(space);
}

/** Cut to its last characters. */
export function formatCell({ style, left, width, right }: ColumnFormat, value: number | string): string {
  const whole =
    typeof value === 'string'
      ? value
      : style === 'B'
        ? printBits(value)
        : style === 'X'
          ? hex(value)
          : String(value);
  const text = whole.slice(Math.max(0, whole.length - width));
  return ' '.repeat(left) + (style === 'S' ? text.padEnd(width) : text.padStart(width)) + ' '.repeat(right);
}

export function formatRow(cells: readonly string[]): string {
  return `|${cells.join('|')}|`;
}

function hex(value: number): string {
  return (value & 0xffff).toString(16).padStart(4, '0');
}
