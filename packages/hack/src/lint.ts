import { didYouMean, MAX_DIAGNOSTICS, type Report } from '@n2t/source';
import { type Assembly, type Line, printStatement } from './assembly';
import { PREDEFINED_SYMBOLS } from './memory-map';

/** Warns of code that assembles, but is unlikely to do what its author thinks. */
export function warnOfPitfalls(
  assembly: Assembly,
  labels: ReadonlyMap<string, number>,
  report: Report,
): void {
  const reported = new Set<string>();
  let lastAddress: Line | undefined;

  const checkTarget = ({ statement, origin }: Line): void => {
    if (statement.kind !== 'address' || typeof statement.value === 'number') return;
    const symbol = statement.value;
    if (labels.has(symbol) || reported.has(symbol) || reported.size > MAX_DIAGNOSTICS) return;
    reported.add(symbol);
    report.warn(origin, `${symbol} is jumped to, but is not a label`, {
      help:
        didYouMean(symbol, labels.keys()) ??
        (PREDEFINED_SYMBOLS.has(symbol)
          ? `to jump to the address held in ${symbol}, write A=M first`
          : `it is taken as a variable; define (${symbol}), or write A=M to jump to the address that it holds`),
    });
  };

  for (const line of assembly) {
    const { statement, origin } = line;
    if (statement.kind === 'address') lastAddress = line;
    if (statement.kind !== 'compute') continue;
    const writesA = statement.dest.includes('A');
    if (statement.jump && writesA) {
      report.warn(origin, `${printStatement(statement)} writes A and jumps`, {
        notes: ['the hardware jumps to the old A, the Java emulator to the new one'],
        help: 'split it in two, or choose with --jump-target old|new when you run it',
      });
    } else if (statement.jump && lastAddress) {
      checkTarget(lastAddress);
    }
    if (writesA || statement.jump === 'JMP') lastAddress = undefined;
  }
}
