// Why a translation went wrong: what can be the matter with it as a whole, and failing that with the command.
import { ENTRY_FUNCTION, placeOf, Pointer, STACK } from '@n2t/toolchain';
import { faultyLabelOf } from './assembly-text';
import { AFTER_CALL, type Diagnosis, usesTemp, WRONG_JUMPS, WRONG_VALUES } from './mistakes';
import type { Parting } from './parting';

/** Later ones are those of a program that is already lost. */
const MOST_JUMPS = 20;

export function diagnose(parting: Parting): Diagnosis | undefined {
  const { blamed, kind } = parting;
  let found = wrongBootstrap(parting) ?? (kind === 'values' ? endsEarly(parting) : wrongLabel(parting));
  if (!blamed || kind === 'restless') return found;
  for (const rule of kind === 'astray' ? WRONG_JUMPS : WRONG_VALUES) found ??= rule(parting, blamed);
  return found;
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
  const about = differences.find(({ address }) => address === Pointer.SP);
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
