// How `n2t verify` tells what it found in a chip.
import { counted, type Diagnostic, grouped, printable } from '@n2t/source';
import { type ChipVerdict, isFault, type Judged } from '@n2t/verify';
import { colorsFor } from './terminal';

export function hasPassed({ chips }: ChipVerdict): boolean {
  return !chips.some(isFault);
}

function isProved({ judgement: { status } }: Judged): boolean {
  return status === 'proved' || status === 'exhausted';
}

function namesOf(chips: readonly Judged[]): string {
  return listed(chips.map(({ chip }) => chip.name));
}

function listed(items: readonly string[]): string {
  return items.length > 1 ? `${items.slice(0, -1).join(', ')} and ${items.at(-1)}` : items.join('');
}

export function summaryOf(verdict: ChipVerdict): string[] {
  const { green, red } = colorsFor(process.stdout);
  const { chips, notJudged } = verdict;
  const [parts, top] = [chips.slice(0, -1), chips[chips.length - 1]];
  const path = printable(top.chip.file.path);
  if (!hasPassed(verdict)) return [`${red('FAIL')} ${path} ${describeFault(top, parts, verdict)}`];
  const [proved, tested] = [parts.filter(isProved), parts.filter((part) => !isProved(part))];
  const details = [
    proved.length > 0 && `your parts, proved right too: ${namesOf(proved)}`,
    tested.length > 0 && `your parts, tested but not proved: ${namesOf(tested)}`,
    notJudged.length > 0 && `not judged: ${notJudged.join('; ')}`,
  ];
  return [
    `${green('PASS')} ${path} ${describePass(top, tested.length === 0)}`,
    ...details.flatMap((line) => (line ? `  ${line}` : [])),
  ];
}

function describePass({ judgement }: Judged, arePartsProved: boolean): string {
  if (judgement.status === 'tested')
    return `agrees with its specification in ${counted(judgement.cases, 'trial')}; no proof was found`;
  if (!arePartsProved)
    return 'agrees with its specification if its parts do, and some of them were only tested';
  return judgement.status === 'exhausted'
    ? `agrees with its specification for all ${grouped(judgement.cases)} inputs`
    : 'is proved to agree with its specification';
}

function describeFault(top: Judged, parts: readonly Judged[], { asBuilt }: ChipVerdict): string {
  const wrong = parts.filter(isFault);
  if (wrong.length === 0)
    return top.judgement.status === 'wrong'
      ? 'differs from its specification'
      : 'cannot be compared as it is';
  const blame =
    wrong.length === 1 ? `its part ${namesOf(wrong)} is wrong` : `its parts ${namesOf(wrong)} are wrong`;
  if (isFault(top)) return `has a mistake of its own, and ${blame} too`;
  if (!asBuilt) return `is not right yet: ${blame}`;
  return asBuilt.status === 'wrong'
    ? `differs from its specification: ${blame}`
    : `showed no mistake at its own pins, but ${blame}`;
}

export function describeSize({ size: { nands, builtIns, longestPath } }: ChipVerdict): string[] {
  const others = Object.entries(builtIns).map(([name, count]) => `${grouped(count)} ${name}`);
  const isAllNands = Object.keys(builtIns).every((name) => name === 'DFF');
  return [
    `  size: ${counted(nands, 'Nand')}${others.length > 0 ? `, not counting these built-in parts: ${others.join(', ')}` : ''}`,
    `  longest path: ${isAllNands ? counted(longestPath, 'Nand') : `${counted(longestPath, 'gate')}, with a built-in part as one`}`,
  ];
}

/** The deepest mistake comes first. */
export function diagnosticsOf({ chips, asBuilt }: ChipVerdict): Diagnostic[] {
  const top = chips[chips.length - 1];
  const errors = chips.flatMap(({ chip, judgement, helpers }, index): Diagnostic[] => {
    if (judgement.status === 'unfit')
      return [{ severity: 'error', at: chip.span, message: judgement.reason }];
    if (judgement.status !== 'wrong') return [];
    const { message, notes } = judgement.failure;
    const context = [
      chips.slice(0, index).some(isFault) &&
        "that is with built-in parts in place of your own of the course's",
      helpers.length > 0 && `the mistake may be in ${listed(helpers)}, which the course does not specify`,
    ];
    const all = [...notes, ...context.filter((line) => line !== false)];
    return [{ severity: 'error', at: chip.span, message, notes: all }];
  });
  if (asBuilt?.status !== 'wrong' || isFault(top)) return errors;
  const { message, notes } = asBuilt.failure;
  const wiring =
    top.judgement.status === 'not-judged'
      ? `the wiring of ${top.chip.name} itself is judged once its parts are right`
      : `on built-in parts, ${top.chip.name} ${isProved(top) ? 'is proved right' : 'passes every trial'}`;
  return [
    ...errors,
    { severity: 'note', message: `in ${top.chip.name}, ${message}`, notes: [...notes, wiring] },
  ];
}

export function plainChipVerdict(verdict: ChipVerdict): object {
  const { chips, asBuilt, notJudged, size } = verdict;
  return {
    passed: hasPassed(verdict),
    proved: chips.every(isProved),
    chips: chips.map(({ chip, judgement }) => ({ name: chip.name, file: chip.file.path, ...judgement })),
    asBuilt,
    notJudged,
    ...size,
  };
}
