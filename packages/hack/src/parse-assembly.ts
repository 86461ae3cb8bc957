import {
  forEachLine,
  refuseInvisibleCharacters,
  type Report,
  type SourceFile,
  type Span,
  spanOfWords,
  textOf,
  type Word,
} from '@n2t/source';
import { type Assembly, type Line, printStatement, type Statement } from './assembly';
import { type AssembleOptions, parseOfficially, SHORTHAND } from './parse-official';
import { type Mistake, parseStatement } from './parse-statement';

/** Gives the lines that could be read, and reports the others. */
export function parseAssembly(
  file: SourceFile,
  report: Report,
  { official }: AssembleOptions = {},
): Assembly {
  const lines: Line[] = [];
  const parsed = new Map<string, Statement | Mistake>();
  const parse = (text: string): Statement | Mistake => {
    let result = parsed.get(text);
    if (!result) parsed.set(text, (result = parseStatement(text)));
    return result;
  };
  const read = (words: Word[], origin: Span): Line[] | Mistake => {
    // The Java assembler ignores spaces altogether, so its reading is tried first.
    const text = words.length === 1 ? words[0].text : words.map((word) => word.text).join('');
    const statement = parse(text);
    if (statement.kind !== 'mistake') return [{ statement, origin }];
    return readShorthand(text, origin) ?? readSeveral(file, words) ?? statement;
  };

  forEachLine(file, report, (words) => {
    const origin = spanOfWords(file, words[0], words.at(-1));
    const ours = read(words, origin);
    const theirs = official || 'kind' in ours ? parseOfficially(textOf(origin)) : undefined;
    if (official && theirs) {
      warnOfDifference(ours, theirs, origin, report);
      for (const statement of theirs) lines.push({ statement, origin });
    } else if ('kind' in ours) {
      const flag = theirs && `--official ${describeReading(theirs)}, as the Java suite does`;
      const help = ours.help && flag ? `${ours.help} (${flag})` : (ours.help ?? flag);
      report.error(locate(file, words, ours), ours.message, { help });
    } else {
      if (official) report.error(origin, 'the Java suite refuses this line', { help: adviseRewriting(ours) });
      for (const line of ours) lines.push(line);
    }
  });
  if (official) {
    refuseBlockComments(file, report);
    refuseInvisibleCharacters(file, report);
  }
  return lines;
}

function warnOfDifference(ours: Line[] | Mistake, theirs: Statement[], origin: Span, report: Report): void {
  const reading = `the Java suite ${describeReading(theirs)}`;
  if ('kind' in ours) report.warn(origin, `${ours.message}; ${reading}`, { help: ours.help });
  else if (printAll(ours.map(({ statement }) => statement)) !== printAll(theirs))
    report.warn(origin, reading, { help: adviseRewriting(ours) });
}

function describeReading(statements: readonly Statement[]): string {
  const [first] = statements;
  if (statements.length === 0) return 'takes this for a comment';
  if (first.kind === 'address' && typeof first.value === 'string') return `takes ${first.value} for a symbol`;
  if (first.kind === 'address' && Number(first.value) < 0)
    return `writes the bits of ${first.value} as an instruction`;
  return `reads this as ${printAll(statements)}`;
}

function adviseRewriting(lines: readonly Line[]): string {
  const [{ statement }] = lines;
  if (lines.length > 1) return 'put each instruction or label on a line of its own';
  const text = printStatement(statement);
  return parseOfficially(text) ? `write ${text}` : 'use only A to Z, a to z, digits and _ . $ : in a symbol';
}

function printAll(statements: readonly Statement[]): string {
  return statements.map(printStatement).join(' and ');
}

function refuseBlockComments(file: SourceFile, report: Report): void {
  for (const { 0: comment, index } of file.text.matchAll(/\/\/.*|\/\*[^]*?(?:\*\/|$)/g)) {
    if (comment.startsWith('/*')) {
      report.error(file.span(index, index + 2), 'the Java suite refuses /* comments in assembly', {
        help: 'start each line of the comment with //',
      });
    }
  }
}

/** The Java assembler's `D=M[x]`, which is `@x` and `D=M`. */
function readShorthand(text: string, origin: Span): Line[] | undefined {
  const match = SHORTHAND.exec(text);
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
