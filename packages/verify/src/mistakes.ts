// The mistakes that are made in translating one command, each recognised by what it leaves behind.
import { FRAME_SIZE, Pointer } from '@n2t/vm';
import { wrongArithmetic } from './arithmetic-mistakes';
import type { Difference } from './pair';
import { CYCLES_PER_COMMAND, isTemp } from './reference';
import { rerun, restart, TRACER } from './rerun';
import type { Diagnosis, Rule } from './rule';
import { isStatic } from './statics';

const { SP, LCL, THAT } = Pointer;

export const AFTER_CALL = 'after the five words of the frame are pushed, ARG = SP-5-nArgs and LCL = SP';

/** Wrong beyond doubt: the stack has the right height, and its frame does not hold what the book says. */
export const wrongFrame: Rule = ({ differences, pair }, { command }) => {
  if (differences.some(({ address }) => address === SP)) return undefined;
  const frame = pair.expected[LCL];
  const between = (low: number, high: number): Difference[] =>
    differences.filter(({ address }) => address >= low && address <= high);
  const swapped = (some: Difference[], help: string): Diagnosis | undefined => {
    const sorted = (values: (number | undefined)[]): string => values.sort().join();
    const isShuffled =
      sorted(some.map(({ actual }) => actual)) === sorted(some.map(({ expected }) => expected));
    const about = some.at(-1);
    return about && isShuffled ? { about, cause: 'the saved pointers look swapped', help } : undefined;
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

const returnAddress: Rule = (parting, { command, SP: top, LCL: frame, ARG: result }) => {
  if (command.kind !== 'return') return undefined;
  const traced = restart(parting, [[top - 1, TRACER]]);
  traced.runUntil(() => false, CYCLES_PER_COMMAND);
  return result === frame - FRAME_SIZE &&
    traced.jumps.some(({ to, isComputed }) => isComputed && to === TRACER)
    ? {
        cause: 'the result has overwritten the return address',
        help: 'with no arguments, ARG points at the return address; copy that to R14 before *ARG = pop()',
      }
    : {
        help: 'the return address is at FRAME-5, and `call` pushes the address of a label that follows its jump',
      };
};

const condition: Rule = ({ jumps }, { command, y }) => {
  if (command.kind !== 'if-goto') return undefined;
  // Otherwise it did right to jump, and went to the wrong place.
  return jumps.length > 0 === (y === 0)
    ? {
        cause: `it should ${y === 0 ? 'not ' : ''}jump on ${y}`,
        help: '`if-goto` jumps on every value but 0, which is D;JNE',
      }
    : undefined;
};

const sharedStatic: Rule = (parting, { command, target, y, routine, SP: top }) => {
  if (!('segment' in command) || command.segment !== 'static') return undefined;
  const { statics } = parting.pair;
  const name = `${routine.file.name}.${command.index}`;
  const help = `each static of each file has a word of its own: call this one @${name}`;
  if (target !== undefined) {
    const about = parting.differences.find(
      ({ address, actual, writer }) =>
        isStatic(address) && address !== target && actual === y && writer !== undefined,
    );
    const isOwnRight = !parting.differences.some(({ address }) => address === target);
    const cause =
      isOwnRight && statics.homeOf(target) === undefined
        ? `it shares its word with ${name}`
        : 'the value went there';
    return about && { about, cause, help };
  }
  const about = parting.differences.find(({ address }) => address === top);
  const [, other] =
    [...statics.names].find(([address, each]) => {
      const home = statics.homeOf(address);
      if (each === name || home === undefined || parting.pair.actual[home] !== about?.actual) return false;
      return rerun(parting, [[home, TRACER]])[top] === TRACER;
    }) ?? [];
  return other === undefined ? undefined : { about, cause: `that is the value of ${other}`, help };
};

const scratchInTemp: Rule = ({ differences }, { target }) =>
  differences.some(({ address }) => address === target) ? undefined : usesTemp(differences);

/** All else is right, so what it wrote to temp was no result that went astray. */
export function usesTemp(differences: readonly Difference[]): Diagnosis | undefined {
  return differences.every(({ address }) => isTemp(address))
    ? {
        cause: 'the translation uses temp for its own ends',
        help: 'RAM[5..12] belong to the program, across calls too; R13, R14 and R15 are free as scratch',
      }
    : undefined;
}

const move: Rule = ({ differences, writes }, { command, target, y }) => {
  if (!('segment' in command) || command.segment === 'constant' || command.segment === 'static')
    return undefined;
  const { segment, index } = command;
  const bases = { local: 'LCL', argument: 'ARG', this: 'THIS', that: 'THAT', temp: '5', pointer: '3' };
  const help = `${segment} ${index} is RAM[${bases[segment]}+${index}]`;
  if (command.kind === 'push') return differences[0].address === SP ? undefined : { help };
  const about = differences.find(({ address }) => address === target);
  const last = writes.findLast(
    ({ address }) => address !== SP && differences.some((each) => each.address === address),
  );
  const wentAstray = last?.value === y && about?.writer === undefined;
  return about && { about, help, cause: wentAstray ? `the value went to RAM[${last.address}]` : undefined };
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
  wrongArithmetic,
  move,
  pointers,
];
