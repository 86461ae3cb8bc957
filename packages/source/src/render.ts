import type { Diagnostic, Severity } from './diagnostic';
import type { Span } from './source-file';

/** Colours text by its role. */
export type Painter = (role: Severity | 'place' | 'gutter' | 'help', text: string) => string;

const plain: Painter = (_role, text) => text;

const EXCERPT_WIDTH = 120;
const MESSAGE_WIDTH = 500;

export function renderDiagnostic(diagnostic: Diagnostic, paint: Painter = plain): string {
  const { severity, at, message, notes = [], help } = diagnostic;
  const place = at === undefined ? '' : `${paint('place', `${printable(describePlace(at))}:`)} `;
  return [
    `${place}${paint(severity, `${severity}:`)} ${brief(message)}`,
    ...(typeof at === 'object' ? excerpt(at, severity, paint) : []),
    ...notes.map((note) => `  ${brief(note)}`),
    ...(help ? [`  ${paint('help', 'help:')} ${brief(help)}`] : []),
  ].join('\n');
}

/** Keeps a name or an excerpt from steering the terminal. */
export function printable(text: string): string {
  // eslint-disable-next-line no-control-regex -- control characters are the subject
  return text.replace(/[\x00-\x08\x0A-\x1F\x7F-\x9F]/g, '\uFFFD');
}

function brief(text: string): string {
  const half = MESSAGE_WIDTH / 2;
  return printable(text.length > MESSAGE_WIDTH ? `${text.slice(0, half)}…${text.slice(-half)}` : text);
}

/** `file:line:column`. */
export function describePlace(at: Span | string): string {
  if (typeof at === 'string') return at;
  const { line, column } = at.file.positionAt(at.start);
  return `${at.file.path}:${line}:${column}`;
}

function excerpt({ file, start, end }: Span, severity: Severity, paint: Painter): string[] {
  const { line, column } = file.positionAt(start);
  const cut = column > EXCERPT_WIDTH * 0.75;
  const from = cut ? start - EXCERPT_WIDTH / 4 : start - column + 1;
  const lineEnd = file.endOfLine(start);
  const to = Math.min(lineEnd, from + EXCERPT_WIDTH);
  const show = (first: number, last: number): string =>
    printable(file.text.slice(first, last)).replaceAll('\t', '    ');

  const before = (cut ? '…' : '') + show(from, start);
  const text = before + show(start, to) + (to < lineEnd ? '…' : '');
  const carets = '^'.repeat(Math.max(1, show(start, Math.min(end, to)).length));
  const blank = ' '.repeat(String(line).length);
  return [
    `  ${paint('gutter', `${line} |`)} ${text}`.trimEnd(),
    `  ${paint('gutter', `${blank} |`)} ${' '.repeat(before.length)}${paint(severity, carets)}`,
  ];
}
