import {
  checkIsText,
  grouped,
  type Outcome,
  refuseInvisibleCharacters,
  Report,
  type SourceFile,
  type Span,
  textOf,
} from '@n2t/source';
import { ROM_SIZE } from './memory-map';
import type { AssembleOptions } from './parse-official';
import type { Rom } from './rom';

export function printBits(word: number): string {
  return (word & 0xffff).toString(2).padStart(16, '0');
}

export function printHackFile(words: Uint16Array): string {
  return Array.from(words, (word) => `${printBits(word)}\n`).join('');
}

/** Odd lines load as in the official emulator, so that addresses agree, but with a warning. */
export function parseHackFile(file: SourceFile, { official }: AssembleOptions = {}): Outcome<Rom> {
  const report = new Report();
  if (!checkIsText(file, report)) return report.finish();
  const end = file.text.trimEnd().length;
  if (end === 0) report.warn(file.path, 'this file has no instructions');
  if (official) {
    refuseBlanks(file, report);
    refuseInvisibleCharacters(file, report);
  }
  const words: number[] = [];
  const origins: Span[] = [];
  for (const line of file.lines()) {
    if (line.start >= end || report.full) break;
    if (words.length === ROM_SIZE) {
      const size = file.text.slice(0, end).split('\n').length;
      report.error(line, `the program takes ${grouped(size)} words, and the ROM holds ${grouped(ROM_SIZE)}`);
      break;
    }
    words.push(parseWord(line, report));
    origins.push(line);
  }
  return report.finish({ words: Uint16Array.from(words), labels: new Map(), variables: new Map(), origins });
}

function refuseBlanks(file: SourceFile, report: Report): void {
  const blank = file.text.search(/[ \t]/);
  if (blank < 0) return;
  report.error(file.span(blank, blank + 1), 'the Java suite refuses blanks in a .hack file', {
    help: 'write only the sixteen binary digits on each line',
  });
}

function parseWord(line: Span, report: Report): number {
  const text = textOf(line);
  const bits = text.trim();
  const wrong = bits.search(/[^01]/);
  if (wrong >= 0) {
    const start = line.start + text.indexOf(bits) + wrong;
    report.error(line.file.span(start, start + 1), `expected 0 or 1, not '${bits[wrong]}'`, {
      help: 'a .hack file has sixteen binary digits on each line',
    });
    return 0;
  }
  const word = parseInt(`0${bits.slice(-16)}`, 2);
  if (bits.length !== 16)
    report.warn(line, `expected 16 bits, not ${bits.length}; this line loads as ${printBits(word)}`);
  return word;
}
