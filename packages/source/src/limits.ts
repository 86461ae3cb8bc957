import type { Report } from './diagnostic';
import type { SourceFile } from './source-file';
import { grouped } from './wording';

export const MAX_LINES = 500_000;
export const MAX_LINE_LENGTH = 200_000;

/** Every parser asks this first, so that a binary or an enormous file gets one error, and gets it at once. */
export function checkIsText(file: SourceFile, report: Report): boolean {
  const refuse = (offset: number, message: string, help?: string): false => {
    report.error(file.span(offset, offset + 1), message, { help });
    return false;
  };
  const zero = file.text.indexOf('\0');
  if (zero >= 0)
    return refuse(zero, 'this is not a text file: it holds a zero byte', 'save it as plain text');

  for (let start = 0, count = 1; start < file.text.length; count++) {
    const end = file.endOfLine(start);
    if (count > MAX_LINES)
      return refuse(start, `the file is longer than the limit of ${grouped(MAX_LINES)} lines`);
    if (end - start > MAX_LINE_LENGTH)
      return refuse(start, `this line is longer than the limit of ${grouped(MAX_LINE_LENGTH)} characters`);
    start = end + 1;
  }
  return true;
}
