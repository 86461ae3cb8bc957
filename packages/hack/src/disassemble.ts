import { type Outcome, Report } from '@n2t/source';
import { printCompute } from './assembly';
import { printBits } from './hack-file';
import { Bit, compOf, destOf, jumpOf } from './instruction-set';
import type { Rom } from './rom';

export interface DisassembleOptions {
  /** Give each jump target a label. */
  readonly labels?: boolean;
}

/** Assembly that assembles to the same words, unless there is a warning. */
export function disassemble({ words, origins }: Rom, options: DisassembleOptions = {}): Outcome<string> {
  const report = new Report();
  const loadsTarget = (word: number, address: number): boolean => {
    const next = words[address + 1];
    return !!options.labels && word < words.length && next >= Bit.compute && (next & Bit.jump) !== 0;
  };
  const targets = new Set(words.filter(loadsTarget));

  const lines = Array.from(words, (word, address) => {
    const label = targets.has(address) ? `(L${address})\n` : '';
    if (word < Bit.compute) return `${label}@${loadsTarget(word, address) ? 'L' : ''}${word}\n`;
    const comp = compOf(word);
    const text = printCompute(destOf(word), comp ?? formulaOf(word), jumpOf(word));
    if (comp && (word & Bit.unused) === Bit.unused) return `${label}${text}\n`;
    report.warn(origins[address], `assembly has no way to write this word; it acts as ${text}`);
    return `${label}${text} // ${printBits(word)}\n`;
  });
  return report.finish(lines.join(''));
}

/** What the ALU makes of control bits that have no name. The brackets keep it from assembling. */
function formulaOf(word: number): string {
  const input = (name: string, zero: number, not: number): string =>
    word & zero ? (word & not ? '-1' : '0') : word & not ? `!${name}` : name;
  const x = input('D', Bit.zeroX, Bit.notX);
  const y = input(word & Bit.readM ? 'M' : 'A', Bit.zeroY, Bit.notY);
  return `${word & Bit.notOut ? '!' : ''}(${x}${word & Bit.add ? '+' : '&'}${y})`;
}
