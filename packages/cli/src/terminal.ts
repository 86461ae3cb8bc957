import { type Diagnostic, InputError, type Outcome, type Painter, renderDiagnostic } from '@n2t/source';
import colors from 'picocolors';

export function colorsFor(stream: NodeJS.WriteStream): ReturnType<typeof colors.createColors> {
  return colors.createColors(stream.isTTY === true && !process.env.NO_COLOR && process.env.TERM !== 'dumb');
}

const paint: Painter = (role, text) => {
  const { bold, red, yellow, cyan, blue, green } = colorsFor(process.stderr);
  return role === 'gutter'
    ? blue(text)
    : bold({ error: red, warning: yellow, note: cyan, help: green, place: String }[role](text));
};

export function show(diagnostics: readonly Diagnostic[]): void {
  if (diagnostics.length > 0)
    process.stderr.write(diagnostics.map((each) => `${renderDiagnostic(each, paint)}\n`).join(''));
}

export function note(message: string, help?: string): void {
  show([{ severity: 'note', message, help }]);
}

/** Shows a stage's warnings and gives its value, or throws its errors. */
export function take<T>({ value, diagnostics }: Outcome<T>): T {
  if (value === undefined) throw new InputError(diagnostics);
  show(diagnostics);
  return value;
}

export function printJson(value: unknown): void {
  process.stdout.write(`${JSON.stringify(value)}\n`);
}

/** One line on a terminal that is written over, and nothing anywhere else. */
export class ProgressLine {
  private shown = false;

  update(text: string): void {
    if (!process.stderr.isTTY) return;
    process.stderr.write(`\r${text.slice(0, (process.stderr.columns || 80) - 1)}\x1b[K`);
    this.shown = true;
  }

  clear(): void {
    if (this.shown) process.stderr.write('\r\x1b[K');
    this.shown = false;
  }
}
