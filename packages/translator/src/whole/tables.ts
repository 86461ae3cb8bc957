import type { CodeWriter } from '../code-writer';
import { memoise } from '../memoise';
import type { Symbols } from '../symbols';

/** Written once and jumped to, a value pays from this many uses on. */
const COMMON = 3;

/**
 * Constants in the ROM. Hack cannot read its ROM, so an entry is code that puts its value in D and jumps back to the
 * address in R14. An entry of two words comes back three words further on than one of four, which is how the reader
 * knows how far to move its cursor.
 */
export class Tables {
  /** By a table's label, the first function that uses it. */
  readonly users = new Map<string, string>();
  private readonly tables = new Map<string, { readonly label: string; readonly values: readonly number[] }>();

  constructor(private readonly symbols: Symbols) {}

  /** Two words before the first entry. */
  labelFor(values: readonly number[], user: string): string {
    const table = this.tables.get(values.join()) ?? { label: this.symbols.numbered('$data'), values };
    this.tables.set(values.join(), table);
    if (!this.users.has(table.label)) this.users.set(table.label, user);
    return table.label;
  }

  static writeFetch(code: CodeWriter, cursor: number, returnAddress: string): void {
    const { cold } = code;
    code.cold = false;
    code.at(returnAddress).write('D=A', '@R14', 'M=D').at(cursor).write('M=M+1', 'AM=M+1', '0;JMP');
    code.label(returnAddress).at(cursor).write('M=M+1', 'M=M+1');
    code.cold = cold;
  }

  write(code: CodeWriter): string | undefined {
    if (this.tables.size === 0) return undefined;
    const counts = new Map<number, number>();
    for (const { values } of this.tables.values())
      for (const value of values) counts.set(value, (counts.get(value) ?? 0) + 1);
    const [section, afterShort, afterLong] = ['$data', '$short', '$long'].map((name) =>
      this.symbols.fresh(name),
    );
    const labelOf = memoise((value: number) =>
      this.symbols.fresh(`$value${value < 0 ? '_' : ''}${Math.abs(value)}`),
    );
    const isCommon = (value: number): boolean => Math.abs(value) > 1 && (counts.get(value) ?? 0) >= COMMON;
    const writeValue = (value: number, next: string): unknown =>
      code
        .at(value < 0 ? ~value : value)
        .write(value < 0 ? 'D=!A' : 'D=A')
        .goto(next);

    code.origin = undefined;
    code.label(section).label(afterLong).write('@R14', 'A=M', '0;JMP');
    code.label(afterShort).write('@R14', 'A=M+1', 'A=A+1', 'A=A+1', '0;JMP');
    for (const value of [...counts.keys()].filter(isCommon)) {
      code.label(labelOf(value));
      writeValue(value, afterShort);
    }
    for (const { label, values } of this.tables.values()) {
      // Whatever comes before a table ends with a jump of two words, which the cursor starts on.
      code.lines.splice(-2, 0, { statement: { kind: 'label', name: label }, origin: undefined, cold: false });
      for (const value of values) {
        if (Math.abs(value) <= 1)
          code
            .at(afterShort)
            .add({ kind: 'compute', dest: 'D', comp: value < 0 ? '-1' : value > 0 ? '1' : '0', jump: 'JMP' });
        else if (isCommon(value)) code.goto(labelOf(value));
        else writeValue(value, afterLong);
      }
    }
    return section;
  }
}
