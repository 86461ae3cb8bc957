import { didYouMean } from '@n2t/source';
import type { ComputeInstruction, Statement } from './assembly';
import { type Comp, COMPS, type Dest, DESTS, type Jump, JUMPS } from './instruction-set';
import { MAX_CONSTANT } from './memory-map';

/** Why a text is no statement, and which of its characters are at fault. */
export interface Mistake {
  readonly kind: 'mistake';
  readonly start: number;
  readonly end: number;
  readonly message: string;
  readonly help?: string;
}

/** Spellings that the official assemblers take besides the book's. */
const OTHER_COMPS: ReadonlyMap<string, Comp> = new Map([
  ['A+D', 'D+A'],
  ['M+D', 'D+M'],
  ['A&D', 'D&A'],
  ['M&D', 'D&M'],
  ['A|D', 'D|A'],
  ['M|D', 'D|M'],
  ['NOTD', '!D'],
  ['NOTA', '!A'],
  ['NOTM', '!M'],
]);
const OTHER_DESTS: ReadonlyMap<string, Dest> = new Map([
  ['DM', 'MD'],
  ['ADM', 'AMD'],
]);

const NOT_IN_SYMBOL = /[^\w.$:+\-!&|\u00C0-\u1FFF\u3040-\uD7FF]/;

/** Parses one statement, given without blanks. */
export function parseStatement(text: string): Statement | Mistake {
  if (text.startsWith('@')) return parseAddress(text);
  return text.startsWith('(') ? parseLabel(text) : parseCompute(text);
}

function parseAddress(text: string): Statement | Mistake {
  const operand = text.slice(1);
  if (operand === '') return mistake(0, 1, 'expected a number or a symbol after @');
  if (!/^[+-]?\d+$/.test(operand)) return checkSymbol(operand) ?? { kind: 'address', value: operand };

  const value = Number(operand);
  if (value >= 0 && value <= MAX_CONSTANT) return { kind: 'address', value: Math.abs(value) };
  const help = value >= -32768 && value <= 65535 ? `write @${~value & 0x7fff} and then A=!A` : undefined;
  return mistake(
    1,
    text.length,
    `${operand} does not fit an A-instruction, which holds 0 to ${MAX_CONSTANT}`,
    help,
  );
}

function parseLabel(text: string): Statement | Mistake {
  const close = text.indexOf(')');
  if (close < 0) return mistake(0, text.length, 'this label has no closing )');
  if (close < text.length - 1) return mistake(close + 1, text.length, 'unexpected text after the label');
  const name = text.slice(1, close);
  if (name === '') return mistake(0, 2, 'this label has no name');
  return checkSymbol(name) ?? { kind: 'label', name };
}

/** A symbol always starts at the statement's second character. */
function checkSymbol(symbol: string): Mistake | undefined {
  const index = symbol.search(NOT_IN_SYMBOL);
  if (index < 0) return undefined;
  return mistake(
    index + 1,
    index + 2,
    `a symbol cannot contain '${symbol[index]}'`,
    'use letters, digits and _ . $ :',
  );
}

function parseCompute(text: string): ComputeInstruction | Mistake {
  const compStart = text.indexOf('=') + 1;
  const semicolon = text.indexOf(';', compStart);
  const compEnd = semicolon < 0 ? text.length : semicolon;
  const destText = text.slice(0, Math.max(0, compStart - 1));
  const compText = text.slice(compStart, compEnd);
  const jumpText = text.slice(compEnd + 1);

  const dest = DESTS.find((name) => name === destText) ?? OTHER_DESTS.get(destText);
  if (dest === undefined)
    return mistake(0, destText.length, `unknown destination ${destText}`, adviseDest(destText));
  if (compText === '')
    return mistake(Math.max(0, compStart - 1), compEnd + 1, 'expected a computation, such as D+1 or 0');
  const comp = compNamed(compText);
  if (comp === undefined)
    return mistake(compStart, compEnd, `unknown computation ${compText}`, adviseComp(compText));
  const jump: Jump | undefined = JUMPS.find((name) => name === jumpText);
  if (jump === undefined) {
    const help = didYouMean(jumpText, JUMPS) ?? `the jumps are ${JUMPS.slice(1).join(', ')}`;
    return mistake(compEnd + 1, text.length, `unknown jump ${jumpText}`, help);
  }
  return { kind: 'compute', dest, comp, jump };
}

export function compNamed(text: string): Comp | undefined {
  return Object.hasOwn(COMPS, text) ? (text as Comp) : OTHER_COMPS.get(text);
}

function adviseDest(text: string): string {
  const sorted = (letters: string): string => [...letters].sort().join('');
  const dest = DESTS.find((name) => sorted(name) === sorted(text.toUpperCase()));
  return dest ? `did you mean ${dest}?` : `the destinations are ${DESTS.slice(1).join(', ')}`;
}

function adviseComp(text: string): string | undefined {
  const upper = text.toUpperCase();
  const comp = compNamed(upper) ?? compNamed(upper.replace(/^(.)([+&|])(.)$/, '$3$2$1').replace('~', '!'));
  if (comp) return `did you mean ${comp}?`;
  const jump = JUMPS.find((name) => name && upper.endsWith(name));
  if (jump) return `did you mean ${upper.slice(0, -jump.length).replace(/[,:]$/, '') || '0'};${jump}?`;
  if (/^(A.M|M.A)$/.test(upper)) return 'A and M cannot be used together; move one to D first';
  const constant = /^(?:[ADM][+\-&|]|-)?(\d+)$/.exec(upper)?.[1];
  if (constant) return `the ALU has only 0, 1 and -1; load ${constant} with @${constant} and use A`;
  return didYouMean(text, Object.keys(COMPS));
}

function mistake(start: number, end: number, message: string, help?: string): Mistake {
  return { kind: 'mistake', start, end, message, help };
}
