// How the Java assembler reads a line, for `--official`.
import type { Statement } from './assembly';
import { DESTS, JUMPS } from './instruction-set';
import { compNamed } from './parse-statement';

export interface AssembleOptions {
  /** Accept, refuse and produce what the Java suite does. */
  readonly official?: boolean;
}

/** Any character that is not part of a word is a token by itself. */
const TOKEN = /[\w.$:+\-!&|\u0100-\uFFFF]+|[^\t]/g;

/** The statements of one line, or `undefined` if the Java assembler refuses it. */
export function parseOfficially(line: string): Statement[] | undefined {
  const text = line.replaceAll(' ', '').replace(/\/\/.*/, '');
  const tokens: string[] = text.match(TOKEN) ?? [];
  if (tokens.length === 0) return [];
  if (tokens[0] === '@') return tokens.length === 2 ? [addressOf(tokens[1])] : undefined;
  if (tokens[0] === '(')
    return tokens.length === 3 && tokens[2] === ')' ? [{ kind: 'label', name: tokens[1] }] : undefined;
  return parseCompute(tokens) ?? parseShorthand(text);
}

/** What is not a signed 16-bit number is a symbol. */
function addressOf(operand: string): Statement {
  const value = /^[+-]?\d+$/.test(operand) ? Number(operand) : NaN;
  return { kind: 'address', value: value >= -32768 && value <= 32767 ? value | 0 : operand };
}

function parseCompute(tokens: readonly string[]): Statement[] | undefined {
  const hasDest = tokens[1] === '=';
  const dest = hasDest ? DESTS.find((name) => name === tokens[0]) : '';
  const comp = compNamed(tokens[hasDest ? 2 : tokens[0] === '=' ? 1 : 0] ?? '');
  // Without a destination the second token is skipped unseen, so `0,JMP` jumps and `0<tab>JMP` does not.
  const rest = tokens.slice(hasDest ? 3 : 2);
  if (rest[0] === ';') rest.shift();
  const jump = JUMPS.find((name) => name === rest.join(' '));
  if (dest === undefined || comp === undefined || jump === undefined) return undefined;
  return [{ kind: 'compute', dest, comp, jump }];
}

/** `D=M[x]`, which is `@x` and `D=M`. */
export const SHORTHAND = /^([^[\]]+)\[([^[\]]+)\]([^[\]]*)$/;

function parseShorthand(text: string): Statement[] | undefined {
  const match = SHORTHAND.exec(text);
  if (!match) return undefined;
  const [address, compute] = [parseOfficially(`@${match[2]}`), parseOfficially(match[1] + match[3])];
  return address && compute && [...address, ...compute];
}
