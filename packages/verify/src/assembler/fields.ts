// A word in the book's fields, and which of them is wrong.
import { Bit, compOf, destOf, jumpOf, printBits } from '@n2t/hack';

interface Field {
  readonly name: string;
  readonly start: number;
  readonly end: number;
  readonly meaning: (word: number) => string;
}

const FIELDS: readonly Field[] = [
  { name: 'comp', start: 3, end: 10, meaning: (word) => compOf(word) ?? "none of the book's" },
  { name: 'dest', start: 10, end: 13, meaning: (word) => destOf(word) || 'null' },
  { name: 'jump', start: 13, end: 16, meaning: (word) => jumpOf(word) || 'null' },
];

export function fieldsOf(word: number): string {
  const bits = printBits(word);
  if (!(word & Bit.compute)) return `0 ${bits.slice(1)}  @${word}`;
  const groups = [bits.slice(0, 3), ...FIELDS.map(({ start, end }) => bits.slice(start, end))];
  return `${groups.join(' ')}  ${FIELDS.map(({ name, meaning }) => `${name} ${meaning(word)}`).join(', ')}`;
}

/** For two C-instructions that differ. */
export function explainFields(wanted: number, found: number): string {
  const difference = wanted ^ found;
  if (difference === Bit.readM) return 'the a-bit, the first of comp, is 1 exactly when comp reads M';
  const bitsOf = (word: number, { start, end }: Field): string => printBits(word).slice(start, end);
  const codes = FIELDS.filter((field) => bitsOf(wanted, field) !== bitsOf(found, field)).map(
    (field) =>
      `the ${field.name} code of ${field.meaning(wanted)} is ${bitsOf(wanted, field)}, not ${bitsOf(found, field)}`,
  );
  return [...(difference & Bit.unused ? ['a C-instruction starts with 111'] : []), ...codes].join('; ');
}
