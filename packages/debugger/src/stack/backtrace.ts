// How a call stack is reported.
import { counted, placeOf, type Span } from '@n2t/source';
import { TOP_LEVEL } from '@n2t/translator';
import { isOsCode } from '@n2t/vm';
import type { Frame } from './frame';

const LONGEST_CYCLE = 4;
/** Of a backtrace that is long even with its repeats folded, this many lines at each end. */
const LINES_AT_EACH_END = 12;

/** A frame as plain data, for JSON and for users of the library. */
export interface PlainFrame {
  readonly function: string;
  readonly file?: string;
  readonly line?: number;
  readonly column?: number;
}

export function plainFrame({ function: name, at }: Frame): PlainFrame {
  return { function: name, ...(at && { file: at.file.path, ...at.file.positionAt(at.start) }) };
}

/** At the entry of `Sys.error`, the message says all there is to say of that function. */
export function withoutErrorCall(frames: readonly Frame[]): Frame[] {
  return frames.slice(frames.findIndex((frame) => frame.function.toLowerCase() === 'sys.error') + 1);
}

/** A fault in the OS is blamed on the line of the program's own that led to it. */
export function placeToBlame(frames: readonly Frame[]): Span | undefined {
  return frames.find(({ at }) => at && !isOsCode(at))?.at;
}

export function placeOfFrames(frames: readonly Frame[]): Span | undefined {
  return placeToBlame(frames) ?? frames.at(0)?.at;
}

/** A line for each frame, with recursion folded. Code that is in no function has no backtrace. */
export function describeBacktrace(frames: readonly Frame[]): string[] {
  if (frames.every((frame) => frame.function === TOP_LEVEL)) return [];
  const lines = foldRepeats(
    frames.map(({ function: name, at }) => `in ${name}${at?.file.text ? ` at ${placeOf(at)}` : ''}`),
  );
  if (lines.length <= 2 * LINES_AT_EACH_END + 1) return lines;
  return [...lines.slice(0, LINES_AT_EACH_END), '…', ...lines.slice(-LINES_AT_EACH_END)];
}

function foldRepeats(lines: readonly string[]): string[] {
  const folded: string[] = [];
  for (let index = 0; index < lines.length;) {
    const { length, times } = repeatAt(lines, index);
    folded.push(...lines.slice(index, index + length));
    if (times > 1)
      folded.push(
        `… ${length === 1 ? 'that call' : `those ${length} calls`} ${counted(times - 1, 'more time')}`,
      );
    index += length * times;
  }
  return folded;
}

/** The shortest run of lines from `start` that comes more than three times in a row, or else that one line. */
function repeatAt(lines: readonly string[], start: number): { length: number; times: number } {
  for (let length = 1; length <= LONGEST_CYCLE; length++) {
    let end = start + length;
    while (end < lines.length && lines[end] === lines[end - length]) end++;
    const times = Math.floor((end - start) / length);
    if (times > 3) return { length, times };
  }
  return { length: 1, times: 1 };
}
