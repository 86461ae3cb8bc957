// Why a translation went wrong: what can be the matter with it as a whole, and failing that with the command.
import { STACK } from '@n2t/hack';
import { placeOf } from '@n2t/source';
import { ENTRY_FUNCTION, FRAME_SIZE, Pointer } from '@n2t/vm';
import { faultyLabelOf } from './assembly-text';
import { AFTER_CALL, usesTemp, WRONG_JUMPS, WRONG_VALUES } from './mistakes';
import type { Diagnosis } from './rule';
import { isWork, type Parting } from './parting';
import { isJump } from './reference';

/** Later ones are those of a program that is already lost. */
const MOST_JUMPS = 20;
const END_LOOP = 'end the program with a loop, such as (END) @END 0;JMP';

export function diagnose(parting: Parting): Diagnosis | undefined {
  const { blamed, kind } = parting;
  let found =
    wrongBootstrap(parting) ?? endsEarly(parting) ?? (kind === 'values' ? undefined : wrongLabel(parting));
  if (!blamed && kind === 'values' && parting.pair.reference.tempSetAt < (parting.first?.step ?? 0))
    found ??= usesTemp(parting.differences);
  if (kind === 'restless')
    return (
      found ?? {
        help:
          parting.last && isJump(parting.last.command)
            ? `see that the jump gets to its label, and ${END_LOOP}`
            : END_LOOP,
      }
    );
  if (!blamed) return found;
  for (const rule of kind === 'astray' ? WRONG_JUMPS : WRONG_VALUES) found ??= rule(parting, blamed);
  return found;
}

function wrongBootstrap(parting: Parting): Diagnosis | undefined {
  const { kind, pair, differences, writes } = parting;
  if (!pair.trial.vm.bootstrap) return needlessBootstrap(parting);
  if (kind !== 'bootstrap') return undefined;
  const help = `start with SP=256, and then translate \`call ${ENTRY_FUNCTION} 0\``;
  const about = differences.find(({ address }) => address === Pointer.SP);
  const setsStack = [STACK, STACK + FRAME_SIZE].includes(
    writes.find(({ address }) => address === Pointer.SP)?.value ?? 0,
  );
  if (!setsStack && (about || differences.length === 0))
    return { about, cause: 'the bootstrap looks missing', help };
  if (differences.length === 0) return wrongLabel(parting) ?? { help };
  if (about?.actual === STACK) return { about, cause: `it gets to ${ENTRY_FUNCTION} without a frame`, help };
  return about ? { about, help } : (usesTemp(differences) ?? { help: `${help}: ${AFTER_CALL}` });
}

function needlessBootstrap({ kind, pair }: Parting): Diagnosis | undefined {
  if (kind !== 'bootstrap') return undefined;
  const isMissing = !pair.trial.vm.functions.has(ENTRY_FUNCTION);
  return {
    cause: `it has a bootstrap, and ${isMissing ? `the program has no ${ENTRY_FUNCTION}` : '--no-bootstrap was given'}`,
    help: `write the bootstrap, SP=256 included, only for a program that has ${ENTRY_FUNCTION}; otherwise the test script sets the pointers`,
  };
}

/** It has run off its end, and has done nothing of the command. */
function endsEarly({
  kind,
  pair: { candidate },
  first,
  last,
  writes,
  jumps,
}: Parting): Diagnosis | undefined {
  const isMissedJump = kind === 'astray' && last !== undefined && isJump(last.command);
  return candidate.stop === 'end' &&
    first === last &&
    !isMissedJump &&
    jumps.length === 0 &&
    writes.length === 0
    ? { cause: 'the assembly ends here', help: 'did the translator stop early, or not close its file?' }
    : undefined;
}

function wrongLabel({ kind, last, writes, jumps, pair }: Parting): Diagnosis | undefined {
  // A push or a pop makes no jump, so one that follows its work is not what kept its state from coming.
  const isMove = kind === 'unmatched' && last && 'segment' in last.command;
  const end = (isMove ? writes.find(({ address }) => isWork(address))?.cycle : undefined) ?? Infinity;
  const faulty = jumps
    .slice(0, MOST_JUMPS)
    .filter(({ cycle }) => cycle < end)
    .map((jump) => faultyLabelOf(pair.trial.text, jump));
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
