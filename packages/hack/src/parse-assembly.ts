import { forEachLine, type Report, type SourceFile, type Span, spanOfWords, type Word } from '@n2t/source';
import type { Assembly, Line, Statement } from './assembly';
import { type Mistake, parseStatement } from './parse-statement';

/** Gives the lines that could be read, and reports the others. */
export function parseAssembly(file: SourceFile, report: Report): Assembly {
  const lines: Line[] = [];
  const parsed = new Map<string, Statement | Mistake>();
  const parse = (text: string): Statement | Mistake => {
    let result = parsed.get(text);
    if (!result) parsed.set(text, (result = parseStatement(text)));
    return result;
  };

  forEachLine(file, report, (words) => {
    // The Java assembler ignores blanks altogether, so its reading is tried first.
    const text = words.length === 1 ? words[0].text : words.map((word) => word.text).join('');
    const origin = spanOfWords(file, words[0], words.at(-1));
    const statement = parse(text);
    if (statement.kind !== 'mistake') {
      lines.push({ statement, origin });
      return;
    }
    const several = readShorthand(text, origin) ?? readSeveral(file, words);
    if (several) several.forEach((line) => lines.push(line));
    else report.error(locate(file, words, statement), statement.message, { help: statement.help });
  });
  return lines;
}

/** The Java assembler's `D=M[x]`, which is `@x` and `D=M`. */
function readShorthand(text: string, origin: Span): Line[] | undefined {
  const match = /^([^[\]]+)\[([^[\]]+)\]([^[\]]*)$/.exec(text);
  if (!match) return undefined;
  const address = parseStatement(`@${match[2]}`);
  const compute = parseStatement(match[1] + match[3]);
  if (address.kind !== 'address' || compute.kind !== 'compute') return undefined;
  return [address, compute].map((statement) => ({ statement, origin }));
}

/** The web IDE's several statements on a line. */
function readSeveral(file: SourceFile, words: Word[]): Line[] | undefined {
  const lines: Line[] = [];
  for (const word of words) {
    const statement = parseStatement(word.text);
    // A lone `D` or `1` is far more likely a slip than an instruction that does nothing.
    if (
      statement.kind === 'mistake' ||
      (statement.kind === 'compute' && !statement.dest && !statement.jump)
    ) {
      return undefined;
    }
    lines.push({ statement, origin: spanOfWords(file, word) });
  }
  return lines;
}

/** Finds a mistake's characters again among the blanks. */
function locate(file: SourceFile, words: Word[], { start, end }: Mistake): Span {
  const offsetOf = (index: number): number => {
    for (const word of words) {
      if (index < word.text.length) return word.offset + index;
      index -= word.text.length;
    }
    return spanOfWords(file, words[words.length - 1]).end - 1;
  };
  return file.span(offsetOf(start), offsetOf(end - 1) + 1);
}
