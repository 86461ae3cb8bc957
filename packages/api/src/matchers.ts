import { counted } from '@n2t/source';
import { describeDifferences, summariseDifferences } from '@n2t/testing';
import { guarded, innerDumpOf } from './boundary';
import { compareRam, readDump } from './dumps';
import type { Dump, Ram, RunResult } from './types';

export interface Verdict {
  pass: boolean;
  message(): string;
}

const MOST_DIFFERENCES_SHOWN = 20;

export function toMatchRam(received: unknown, expected: Dump): Verdict {
  return judgeRam('toMatchRam', received, expected);
}

export function toMatchRamFile(received: unknown, path: string): Verdict {
  return judgeRam('toMatchRamFile', received, readDump(path));
}

export function toHaveHalted(received: unknown): Verdict {
  if (!isRunResult(received)) throw new TypeError('toHaveHalted: expected the result of run()');
  const pass = received.status === 'halted';
  return { pass, message: () => `${hint('toHaveHalted', pass, '')}\n\n${describeEnding(received)}` };
}

function judgeRam(matcher: string, received: unknown, expected: Dump): Verdict {
  if (typeof received !== 'object' || received === null || !('ram' in received || 'length' in received)) {
    throw new TypeError(`${matcher}: expected the result of run(), or an array of words`);
  }
  const { size } = guarded(() => innerDumpOf(expected));
  if (size === 0) throw new TypeError(`${matcher}: the dump has no words to compare`);
  const differences = compareRam(expected, received as Ram);
  const pass = differences.length === 0;
  const details = (): string[] =>
    pass
      ? [`RAM matches all of the dump's ${counted(size, 'word')}.`]
      : [
          `${summariseDifferences(differences)}:`,
          ...describeDifferences(differences, MOST_DIFFERENCES_SHOWN).map((line) => `  ${line}`),
          ...(isRunResult(received) ? ['', describeEnding(received)] : []),
        ];
  return { pass, message: () => [hint(matcher, pass, 'expected'), '', ...details()].join('\n') };
}

/** A matcher that passed is only ever shown under `.not`. */
function hint(matcher: string, pass: boolean, argument: string): string {
  return `expect(received)${pass ? '.not' : ''}.${matcher}(${argument})`;
}

function describeEnding({ status, stuck, reason, message, cycles, diagnostics }: RunResult): string {
  const after = `after ${counted(cycles, 'cycle')}`;
  const { file, line } = diagnostics.at(-1) ?? {};
  const where = file === undefined ? '' : ` at ${file}:${line}`;
  if (status === 'halted') return `The program ${stuck ? `was stuck in a loop${where}` : 'halted'} ${after}.`;
  if (status === 'limit')
    return `The program was ${reason === 'keyboard' ? 'waiting for a key' : 'still running'} ${after}.`;
  return `The program faulted ${after}${where}: ${message}`;
}

function isRunResult(value: unknown): value is RunResult {
  return typeof value === 'object' && value !== null && 'status' in value && 'diagnostics' in value;
}
