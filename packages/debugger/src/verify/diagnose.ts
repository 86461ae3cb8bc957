// The mistakes that translators are known for, each recognised by what it leaves behind.
import {
  ENTRY_FUNCTION,
  FRAME_SIZE,
  placeOf,
  Pointer,
  Register,
  STACK,
  TEMP_BASE,
  toWord,
} from '@n2t/toolchain';
import { faultyLabelOf } from './assembly-text';
import type { Difference } from './pair';
import type { Parting } from './parting';
import type { Deed } from './reference';
import { isStatic } from './statics';

const { SP, LCL, THAT } = Pointer;
const TEMP_END = 13;
/** Later ones are those of a program that is already lost. */
const MOST_JUMPS = 20;

export interface Diagnosis {
  /** What it looks like, to follow the difference in the message. */
  readonly cause?: string;
  readonly help: string;
  /** The difference that shows it best. */
  readonly about?: Difference;
}

type Rule = (parting: Parting, deed: Deed) => Diagnosis | undefined;

export function diagnose(parting: Parting): Diagnosis | undefined {
  const { blamed, kind } = parting;
  const rules =
    kind === 'astray'
      ? [returnAddress, condition]
      : [diagnoseFrame, sharedStatic, scratchInTemp, arithmetic, move, pointers];
  const general = wrongBootstrap(parting) ?? (kind === 'values' ? endsEarly(parting) : wrongLabel(parting));
  return rules.reduce((found, rule: Rule) => found ?? (blamed && rule(parting, blamed)), general);
}

/** What is wrong beyond doubt: the stack has the right height, and its frame does not hold what the book says. */
export function diagnoseFrame({ blamed, differences, pair }: Parting): Diagnosis | undefined {
  if (!blamed || differences.some(({ address }) => address === SP)) return undefined;
  const frame = pair.expected[LCL];
  const between = (low: number, high: number): Difference[] =>
    differences.filter(({ address }) => address >= low && address <= high);
  const mixedUp = (some: Difference[]): Difference | undefined =>
    some.findLast(({ actual }) => some.some(({ expected }) => expected === actual));
  const { command } = blamed;
  const about =
    command.kind === 'return'
      ? mixedUp(between(LCL, THAT))
      : command.kind === 'call'
        ? mixedUp(between(frame - 4, frame - 1))
        : command.kind === 'function'
          ? between(frame, frame + command.localCount - 1).at(0)
          : undefined;
  if (!about) return undefined;
  if (command.kind === 'function')
    return {
      about,
      cause: 'the locals are not zeroed',
      help: '`function f k` pushes k zeros; moving SP is not enough',
    };
  return {
    about,
    cause: 'the saved pointers look swapped',
    help:
      command.kind === 'call'
        ? 'push the return address, LCL, ARG, THIS and THAT, in that order'
        : 'THAT is at FRAME-1, THIS at FRAME-2, ARG at FRAME-3 and LCL at FRAME-4',
  };
}

function wrongBootstrap({ kind, pair, differences }: Parting): Diagnosis | undefined {
  const { vm, text } = pair.trial;
  if (!vm.bootstrap && text.rom.variables.has(ENTRY_FUNCTION)) {
    return {
      cause: `it has a bootstrap, and the program has no ${ENTRY_FUNCTION}`,
      help: `write the bootstrap only for a program that has ${ENTRY_FUNCTION}; otherwise the test script sets the pointers`,
    };
  }
  if (kind !== 'bootstrap') return undefined;
  const help = `start with SP=256, and then translate \`call ${ENTRY_FUNCTION} 0\``;
  const about = differences.find(({ address }) => address === SP);
  if (differences.length === 0 || (about && about.writer === undefined))
    return { about, cause: 'the bootstrap looks missing', help };
  if (about?.actual === STACK) return { about, cause: `it jumps to ${ENTRY_FUNCTION} without a frame`, help };
  return about ? { about, help } : (usesTemp(differences) ?? { help: `${help}: ${AFTER_CALL}` });
}

function endsEarly({ pair, differences }: Parting): Diagnosis | undefined {
  const { candidate, reference } = pair;
  const isUntouched = differences.every(({ writer }) => writer === undefined);
  return candidate.stop === 'end' && candidate.jumps.length === 0 && isUntouched && !reference.ended
    ? { cause: 'the assembly ends here', help: 'did the translator stop early, or not close its file?' }
    : undefined;
}

function wrongLabel({ jumps, pair }: Parting): Diagnosis | undefined {
  const faulty = jumps.slice(0, MOST_JUMPS).map((jump) => faultyLabelOf(pair.trial.text, jump));
  const { name, definitions = [] } = faulty.find((label) => label) ?? {};
  if (name === undefined) return undefined;
  return definitions.length === 0
    ? {
        cause: `there is no label ${name}`,
        help: 'the assembler takes an unknown symbol for a variable; write a label and the jumps to it the same way',
      }
    : {
        cause: `the label ${name} is not unique`,
        help: `it is defined ${definitions.length} times, first at ${placeOf(definitions[0].at)}; number the labels that you make up, and put the function's name before the others`,
      };
}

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

function usesTemp(differences: readonly Difference[]): Diagnosis | undefined {
  const about = differences.find(({ address }) => address >= TEMP_BASE && address < TEMP_END);
  return (
    about && {
      about,
      cause: 'the translation uses temp for its own ends',
      help: 'RAM[5..12] belong to the program, across calls too; R13, R14 and R15 are free',
    }
  );
}

const arithmetic: Rule = ({ differences }, { command, x, y }) => {
  const [about] = differences;
  if (command.kind !== 'arithmetic' || differences.length !== 1 || about.address === SP) return undefined;
  const { operator } = command;
  const truth = (holds: boolean): number => -Number(holds) || 0;
  const swapped: Record<string, number> = { sub: toWord(y - x), gt: truth(y > x), lt: truth(y < x) };
  const isComparison = operator === 'eq' || operator === 'gt' || operator === 'lt';
  const operands = `here x is ${x} and y, the top of the stack, is ${y}`;
  if (isComparison && about.actual === 1)
    return { cause: 'true is not 1', help: 'true is -1, with every bit set' };
  if (isComparison && operator !== 'eq' && toWord(x - y) !== x - y)
    return {
      cause: 'x-y overflows',
      help: `${operands}; where their signs differ, the signs alone give the answer`,
    };
  if (about.actual === swapped[operator])
    return {
      cause: 'the operands look swapped',
      help: `\`${operator}\` is x${{ sub: '-', gt: '>', lt: '<' }[operator as string]}y; ${operands}`,
    };
  const results =
    operator === 'neg' || operator === 'not'
      ? { neg: -y, not: ~y }
      : isComparison
        ? {}
        : { add: x + y, sub: x - y, and: x & y, or: x | y };
  const [other] =
    Object.entries(results).find(([, result]) => toWord(result as number) === about.actual) ?? [];
  return {
    cause: other && `that is what \`${other}\` gives`,
    help: operator === 'neg' || operator === 'not' ? `here the top of the stack was ${y}` : operands,
  };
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
    ({ address, value }) => value === y && address !== SP && (address < TEMP_END || address > 15),
  );
  return (
    about && {
      about,
      help,
      cause: stray && stray.address !== target ? `the value went to RAM[${stray.address}]` : undefined,
    }
  );
};

const AFTER_CALL = 'after the five words of the frame are pushed, ARG = SP-5-nArgs and LCL = SP';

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
