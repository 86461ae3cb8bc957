import type { CodeWriter } from '../code-writer';
import { memoise } from '../memoise';
import type { Symbols } from '../symbols';

/** Written once and jumped to, a value pays from this many uses on. */
const COMMON = 3;

/**
 * Whole words in the ROM, which are quicker to read than packed ones. An entry is code that puts its value in D and
 * jumps back to the address in R14. An entry of two words comes back three words further on than one of four, which is
 * how the reader knows how far to move its cursor.
 */
export class WordTables {
  private readonly tables = new Map<string, { label: string; values: readonly number[]; user: string }>();

  constructor(private readonly symbols: Symbols) {}

  /** Two words before the first entry. */
  labelFor(values: readonly number[], user: string): string {
    const table = this.tables.get(values.join()) ?? { label: this.symbols.numbered('$data'), values, user };
    this.tables.set(values.join(), table);
    return table.label;
  }

  static writeFetch(code: CodeWriter, cursor: number, returnAddress: string): void {
    const { cold } = code;
    code.cold = false;
    code.at(returnAddress).write('D=A', '@R14', 'M=D').at(cursor).write('M=M+1', 'AM=M+1', '0;JMP');
    code.label(returnAddress).at(cursor).write('M=M+1', 'M=M+1');
    code.cold = cold;
  }

  /** @param begin starts the code that the tables share, with no user, and then that of each table. */
  write(code: CodeWriter, begin: (label: string, user?: string) => void): void {
    if (this.tables.size === 0) return;
    const counts = countsOf([...this.tables.values()].flatMap(({ values }) => values));
    const [afterShort, afterLong] = ['$short', '$long'].map((name) => this.symbols.fresh(name));
    const labelOf = memoise((value: number) =>
      this.symbols.fresh(`$value${value < 0 ? '_' : ''}${Math.abs(value)}`),
    );
    const isCommon = (value: number): boolean => Math.abs(value) > 1 && (counts.get(value) ?? 0) >= COMMON;
    const writeValue = (value: number, next: string): unknown =>
      code
        .at(value < 0 ? ~value : value)
        .write(value < 0 ? 'D=!A' : 'D=A')
        .goto(next);

    begin(afterLong);
    code.write('@R14', 'A=M', '0;JMP');
    code.label(afterShort).write('@R14', 'A=M+1', 'A=A+1', 'A=A+1', '0;JMP');
    for (const value of [...counts.keys()].filter(isCommon)) {
      code.label(labelOf(value));
      writeValue(value, afterShort);
    }
    for (const { label, values, user } of this.tables.values()) {
      // Whatever comes before a table ends with a jump of two words, which the cursor starts on.
      const jump = code.lines.splice(-2);
      begin(label, user);
      code.lines.push(...jump);
      for (const value of values) {
        if (Math.abs(value) <= 1)
          code
            .at(afterShort)
            .add({ kind: 'compute', dest: 'D', comp: value < 0 ? '-1' : value > 0 ? '1' : '0', jump: 'JMP' });
        else if (isCommon(value)) code.goto(labelOf(value));
        else writeValue(value, afterLong);
      }
    }
  }
}

/** An entry takes four words; or two, for 0, 1, -1 and a value that is common enough to be written once. */
export function wordsOfEntries(values: readonly number[]): number {
  return [...countsOf(values)].reduce(
    (sum, [value, count]) => sum + (Math.abs(value) <= 1 ? 2 * count : Math.min(4 * count, 4 + 2 * count)),
    0,
  );
}

function countsOf(values: readonly number[]): Map<number, number> {
  const counts = new Map<number, number>();
  for (const value of values) counts.set(value, (counts.get(value) ?? 0) + 1);
  return counts;
}
