import { KBD } from '@n2t/hack';
import { asWord, describeBadAddress, describeBadWord, parseAddress, parseInteger } from '@n2t/runner';
import {
  checkIsText,
  forEachLine,
  type Outcome,
  placeOf,
  Report,
  type SourceFile,
  type Span,
  spanOfWords,
  type Word,
} from '@n2t/source';
import type { Dump, DumpWord } from './dump';
import { isTable, readTable } from './table';

/** Reads a dump, or the last row of a `.cmp` or `.out` table whose columns are `RAM[n]`. */
export function parseDump(file: SourceFile): Outcome<Dump> {
  const report = new Report();
  if (!checkIsText(file, report)) return report.finish();
  if (isTable(file)) return report.finish(readTable(file, report));
  const dump = new Map<number, DumpWord>();
  forEachLine(file, report, (words) => readLine(file, words, dump, report));
  return report.finish(dump);
}

function readLine(file: SourceFile, words: Word[], dump: Map<number, DumpWord>, report: Report): void {
  const [label, colon, ...values] = words.flatMap(splitAtColon);
  const at = (word: Word): Span => spanOfWords(file, word);
  if (colon?.text !== ':')
    return report.error(at(label), 'expected an address and a colon', {
      help: 'a line looks like 256: 1 2 * 4',
    });
  const first = parseAddress(label.text);
  if (first === undefined) return report.error(at(label), describeBadAddress(label.text));
  if (values.length === 0) return report.error(at(colon), 'expected a value after the colon');
  if (first + values.length - 1 > KBD)
    return report.error(at(values[KBD + 1 - first]), `this value is past the last address, ${KBD}`);

  values.forEach((word, index) => {
    const value = word.text === '*' ? '*' : asWord(parseInteger(word.text));
    const earlier = dump.get(first + index);
    if (value === undefined) report.error(at(word), describeBadWord(word.text));
    else if (!earlier || earlier.value === '*') dump.set(first + index, { value, at: at(word) });
    else if (value !== '*' && value !== earlier.value) {
      report.error(at(word), `RAM[${first + index}] is given two values`, {
        notes: earlier.at && [`it is ${earlier.value} at ${placeOf(earlier.at)}`],
      });
    }
  });
}

function splitAtColon({ text, offset }: Word): Word[] {
  return Array.from(text.matchAll(/:|[^:]+/g), (match) => ({ text: match[0], offset: offset + match.index }));
}
