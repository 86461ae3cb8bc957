// The mistakes that are made in translating one command, each recognised by what it leaves behind.
import {
  FIRST_VARIABLE,
  FRAME_SIZE,
  type Operator,
  Pointer,
  R13,
  Register,
  TEMP_BASE,
  toWord,
} from '@n2t/toolchain';
import type { Difference } from './pair';
import type { Parting } from './parting';
import type { Deed } from './reference';
import { isStatic } from './statics';

const { SP, LCL, THAT } = Pointer;

export const AFTER_CALL = 'after the five words of the frame are pushed, ARG = SP-5-nArgs and LCL = SP';

export interface Diagnosis {
  /** What it looks like, to follow the difference in the message. */
  readonly cause?: string;
  readonly help: string;
  /** The difference that shows it best. */
  readonly about?: Difference;
}

export type Rule = (parting: Parting, deed: Deed) => Diagnosis | undefined;

/** Wrong beyond doubt: the stack has the right height, and its frame does not hold what the book says. */
export const wrongFrame: Rule = ({ differences, pair }, { command }) => {
  if (differences.some(({ address }) => address === SP)) return undefined;
  const frame = pair.expected[LCL];
  const between = (low: number, high: number): Difference[] =>
    differences.filter(({ address }) => address >= low && address <= high);
  const swapped = (some: Difference[], help: string): Diagnosis | undefined => {
    const about = some.findLast(({ actual }) => some.some(({ expected }) => expected === actual));
    return about && { about, cause: 'the saved pointers look swapped', help };
  };
  switch (command.kind) {
    case 'return':
      return swapped(
        between(LCL, THAT),
        'THAT is at FRAME-1, THIS at FRAME-2, ARG at FRAME-3 and LCL at FRAME-4',
      );
    case 'call':
      return swapped(
        between(frame - 4, frame - 1),
        'push the return address, LCL, ARG, THIS and THAT, in that order',
      );
    case 'function': {
      const about = between(frame, frame + command.localCount - 1).at(0);
      return (
        about && {
          about,
          cause: 'the locals are not zeroed',
          help: '`function f k` pushes k zeros; moving SP is not enough',
        }
      );
    }
    default:
      return undefined;
  }
};

const returnAddress: Rule = ({ jumps, pair }, { command, y, LCL: frame, ARG: result }) => {
  if (command.kind !== 'return') return undefined;
  const { computer, stop } = pair.candidate;
  const jumpedToResult =
    jumps.some(({ to }) => to === y) || (stop === 'fault' && computer.registers[Register.A] === y);
  return jumpedToResult && result === frame - FRAME_SIZE
    ? {
        cause: 'the result has overwritten the return address',
        help: 'with no arguments, ARG points at the return address; copy that to R14 before *ARG = pop()',
      }
    : {
        help: 'the return address is at FRAME-5, and `call` pushes the address of a label that follows its jump',
      };
};

const condition: Rule = (_, { command, y }) =>
  command.kind === 'if-goto'
    ? {
        cause: `it should ${y === 0 ? 'not ' : ''}jump on ${y}`,
        help: '`if-goto` jumps on every value but 0, which is D;JNE',
      }
    : undefined;

const sharedStatic: Rule = ({ differences, pair }, { command, target, y, routine }) => {
  if (!('segment' in command) || command.segment !== 'static') return undefined;
  const { names } = pair.statics;
  const help = `each file has statics of its own: call this one @${routine.file.name}.${command.index}`;
  const about = differences.find(
    ({ address, actual }) => isStatic(address) && address !== target && actual === y,
  );
  if (about) return { about, cause: `it shares its word with ${routine.file.name}.${command.index}`, help };
  const pushed = command.kind === 'push' ? differences.at(-1) : undefined;
  const [, other] =
    [...names].find(([address]) => pushed?.actual && pair.expected[address] === pushed.actual) ?? [];
  return other === undefined ? undefined : { about: pushed, cause: `that is the value of ${other}`, help };
};

const scratchInTemp: Rule = ({ differences }, { command }) =>
  'segment' in command && command.segment === 'temp' ? undefined : usesTemp(differences);

export function usesTemp(differences: readonly Difference[]): Diagnosis | undefined {
  const about = differences.find(({ address }) => address >= TEMP_BASE && address < R13);
  return (
    about && {
      about,
      cause: 'the translation uses temp for its own ends',
      help: 'RAM[5..12] belong to the program, across calls too; R13, R14 and R15 are free',
    }
  );
}

const arithmetic: Rule = ({ differences: [{ address, actual }, ...others] }, { command, x, y }) => {
  if (command.kind !== 'arithmetic' || others.length > 0 || address === SP) return undefined;
  const { operator } = command;
  const mistakenFor = (results: Partial<Record<Operator, number>>): string | undefined => {
    const [other] = Object.entries(results).find(([, result]) => toWord(result) === actual) ?? [];
    return other && `that is what \`${other}\` gives`;
  };
  const operands = `here x is ${x} and y, the top of the stack, is ${y}`;
  const swapped = (sign: string): Diagnosis => ({
    cause: 'the operands look swapped',
    help: `\`${operator}\` is x${sign}y; ${operands}`,
  });
  switch (operator) {
    case 'neg':
    case 'not':
      return { cause: mistakenFor({ neg: -y, not: ~y }), help: `here the top of the stack was ${y}` };
    case 'eq':
    case 'gt':
    case 'lt':
      if (actual === 1) return { cause: 'true is not 1', help: 'true is -1, with every bit set' };
      if (operator === 'eq' || x === y || (actual !== 0 && actual !== -1)) return { help: operands };
      return toWord(x - y) === x - y
        ? swapped(operator === 'gt' ? '>' : '<')
        : {
            cause: 'x-y overflows',
            help: `${operands}; where their signs differ, the signs alone give the answer`,
          };
    default:
      if (operator === 'sub' && actual === toWord(y - x)) return swapped('-');
      return { cause: mistakenFor({ add: x + y, sub: x - y, and: x & y, or: x | y }), help: operands };
  }
};

const move: Rule = ({ differences, writes }, { command, target, y }) => {
  if (!('segment' in command) || command.segment === 'constant' || command.segment === 'static')
    return undefined;
  const { segment, index } = command;
  const bases = { local: 'LCL', argument: 'ARG', this: 'THIS', that: 'THAT', temp: '5', pointer: '3' };
  const help = `${segment} ${index} is RAM[${bases[segment]}+${index}]`;
  if (command.kind === 'push') return differences[0].address === SP ? undefined : { help };
  const about = differences.find(({ address }) => address === target);
  const stray = writes.find(
    ({ address, value }) => value === y && address !== SP && (address < R13 || address >= FIRST_VARIABLE),
  );
  return (
    about && {
      about,
      help,
      cause: stray && stray.address !== target ? `the value went to RAM[${stray.address}]` : undefined,
    }
  );
};

const pointers: Rule = ({ differences }, { command }) => {
  if (command.kind === 'call') return { help: AFTER_CALL };
  if (command.kind === 'return')
    return {
      help: 'copy LCL to FRAME; *ARG = pop() and SP = ARG+1; only then restore THAT, THIS, ARG and LCL from below FRAME',
    };
  if (differences[0].address !== SP) return undefined;
  if (command.kind === 'function') return { help: '`function f k` pushes k zeros' };
  return command.kind === 'if-goto'
    ? { help: '`if-goto` pops its condition, whether it jumps or not' }
    : undefined;
};

/** The first that applies is the diagnosis. */
export const WRONG_JUMPS: readonly Rule[] = [returnAddress, condition];
export const WRONG_VALUES: readonly Rule[] = [
  wrongFrame,
  sharedStatic,
  scratchInTemp,
  arithmetic,
  move,
  pointers,
];
