import type { Report } from './diagnostic';
import type { SourceFile } from './source-file';

const COMMENT_STRING_OR_INVISIBLE = /\/\/.*|\/\*[^]*?\*\/|"[^"\r\n]*"|(\0|[^\S\t\n\f\r ])/g;

/** For `--official`: the Java suite reads no UTF-16, and does not pass over what `SourceFile` tidies away. */
export function refuseInvisibleCharacters(file: SourceFile, report: Report): void {
  const text = file.untidied;
  for (const { 1: character, index } of text.matchAll(COMMENT_STRING_OR_INVISIBLE)) {
    if (character === undefined) continue;
    const lineIndex = text.slice(0, index).split(/\r\r?\n|\r|\n/).length - 1;
    const code = character.charCodeAt(0).toString(16).toUpperCase().padStart(4, '0');
    const [what, help] =
      character === '\0'
        ? ['UTF-16 and UTF-32', 'save the file as UTF-8, without a byte-order mark']
        : character === '\uFEFF'
          ? ['a byte-order mark', 'save the file as UTF-8 without one']
          : [`the invisible character U+${code} in this line`, 'type its blanks again as plain spaces'];
    return report.error([...file.lines()].at(lineIndex) ?? file.path, `the Java suite refuses ${what}`, {
      help,
    });
  }
}
