import { Failure } from '@n2t/frontend';

/** What each code that the OS gives to `Sys.error` means. */
const CAUSES: readonly string[] = [
  'Sys.wait was given a negative time',
  'Array.new was given a size that is not positive',
  'division by zero',
  'Math.sqrt was given a negative number',
  'Memory.alloc was given a size that is not positive',
  'the heap is full',
  'Screen.drawPixel was given a point off the screen',
  'Screen.drawLine was given a point off the screen',
  'Screen.drawRectangle was given a corner off the screen, or corners in the wrong order',
  '',
  '',
  'Screen.drawCircle was given a centre off the screen',
  'Screen.drawCircle was given a radius that does not fit on the screen',
  'String.new was given a negative length',
  'String.charAt was given an index outside the string',
  'String.setCharAt was given an index outside the string',
  'String.appendChar was called on a full string',
  'String.eraseLastChar was called on an empty string',
  'String.setInt was given a number that does not fit the string',
  'Output.moveCursor was given a place off the screen',
];

const FAILED_CHECKS: Readonly<Record<number, string>> = {
  [Failure.null]: 'null has no methods, fields or elements',
  [Failure.cast]: 'bad cast: the object is not of that type',
  [Failure.index]: 'the index is out of bounds',
  [Failure.size]: 'the size of an array cannot be negative',
  [Failure.store]: 'wrong array store: the array was made for a narrower type',
};

export function describeOsError(code: number): string {
  const cause = CAUSES[code - 1] ?? FAILED_CHECKS[code];
  return `Sys.error(${code})${cause ? `: ${cause}` : ' was called'}`;
}
