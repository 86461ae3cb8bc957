// Judges a chip of the course, and each of the course's chips that the user has built it from, from the bottom up.
// Each is judged on built-in parts, so that a mistake is found in the file that holds it.
import {
  BUILT_INS,
  type Chip,
  chipsIn,
  type Composite,
  describePin,
  elaborate,
  type Pin,
} from '@n2t/hardware';
import { didYouMean, fail, unwrap } from '@n2t/source';
import { hasPinsOf, type Specification } from './bench';
import { compare, type Comparison } from './compare';
import { measure, type Size } from './measure';
import { GIVEN, specificationOf, SPECIFICATIONS } from './specifications';
import { withBuiltIns } from './substitute';

/** A chip that keeps its wrong parts is not run if it has more than this many gates. */
const MOST_GATES_RUN = 20_000;

export type Judgement =
  | Comparison
  /** Something is wrong that takes no trial to see. */
  | { readonly status: 'unfit'; readonly reason: string }
  /** It has a wrong part that no built-in can stand in for. */
  | { readonly status: 'not-judged' };

export interface Judged {
  readonly chip: Composite;
  readonly judgement: Judgement;
  /** The user's chips in it that have no specification, and so were judged as a part of it. */
  readonly helpers: readonly string[];
}

export interface ChipVerdict {
  /** Parts come before the chips that use them, so the chip itself is last. */
  readonly chips: readonly Judged[];
  /** If some part is wrong: what the chip does with that part in it. */
  readonly asBuilt?: Comparison;
  readonly notJudged: readonly string[];
  readonly size: Size;
}

export function isFault({ judgement: { status } }: Judged): boolean {
  return status === 'wrong' || status === 'unfit';
}

export function verifyChip(top: Composite): ChipVerdict {
  const specification = specificationFor(top);
  const chips: Judged[] = [];
  for (const chip of chipsIn(top)) {
    const own = specificationOf(chip);
    if (!own || chip.kind === 'built-in') continue;
    const kept = keptIn(chip);
    const isOnWrongPart = chips.some((each) => kept.has(each.chip) && isFault(each));
    const judgement: Judgement = isOnWrongPart ? { status: 'not-judged' } : judge(chip, own);
    const helpers = [...kept].filter((each) => !each.isBorrowed && !specificationOf(each));
    if (!chip.isBorrowed || judgement.status === 'wrong' || judgement.status === 'unfit')
      chips.push({ chip, judgement, helpers: helpers.map(({ name }) => name) });
  }
  const wrongParts = chips.filter((each) => each.chip !== top && isFault(each)).map(({ chip }) => chip);
  return {
    chips,
    asBuilt: wrongParts.length > 0 ? runAsBuilt(top, specification, wrongParts) : undefined,
    notJudged: specification.notJudged ?? [],
    size: measure(top),
  };
}

function specificationFor(chip: Composite): Specification {
  const { name, span } = chip;
  const specification = SPECIFICATIONS.get(name);
  const list = (pins: readonly Pin[]): string => pins.map(describePin).join(', ') || 'nothing';
  if (GIVEN.includes(name)) fail(span, `the course gives ${name} ready made, so there is nothing to verify`);
  if (!specification)
    fail(span, `${name} is not a chip of the course, so there is no specification to compare it with`, {
      help: didYouMean(name, SPECIFICATIONS.keys()) ?? 'test it with a script, or verify a chip that uses it',
    });
  if (!hasPinsOf(chip, specification))
    fail(span, `this ${name} has other pins than the course's, so the two cannot be compared`, {
      notes: [
        `the course's takes ${list(specification.inputs)}, and gives ${list(specification.outputs)}`,
        `this one takes ${list(chip.inputs)}, and gives ${list(chip.outputs)}`,
      ],
    });
  if (chip.isBorrowed) fail(span, `this ${name} is BUILTIN, so there is nothing of yours to verify`);
  if (chip.parts.length === 0) fail(span, `${name} has no parts yet, so there is nothing to verify`);
  return specification;
}

function hasBuiltIn(chip: Chip): boolean {
  return BUILT_INS.has(chip.name) && specificationOf(chip) !== undefined;
}

/** The user's chips that are still in a chip once built-ins stand in for all that they can. */
function keptIn(chip: Composite, kept = new Set<Composite>()): Set<Composite> {
  for (const { chip: part } of chip.parts)
    if (part.kind === 'composite' && !hasBuiltIn(part) && !kept.has(part)) keptIn(part, kept.add(part));
  return kept;
}

function judge(chip: Composite, specification: Specification): Judgement {
  if (chip.parts.length === 0) return { status: 'unfit', reason: `${chip.name} has no parts yet` };
  const missing = findMissing(chip, specification);
  if (missing) return { status: 'unfit', reason: missing };
  const { value: rebuilt, diagnostics } = withBuiltIns(chip, hasBuiltIn);
  if (!rebuilt) return { status: 'unfit', reason: `once its parts work, ${diagnostics[0].message}` };
  return compare(specification.benchFor(unwrap(elaborate(rebuilt, { prove: false }))));
}

function findMissing(chip: Composite, { needs = [] }: Specification): string | undefined {
  const parts = [chip, ...keptIn(chip)].flatMap((each) => each.parts.map((part) => part.chip));
  const isTheCourses = (part: Chip): boolean =>
    part.kind === 'built-in' || specificationOf(part) !== undefined;
  const borrows = (part: Chip): boolean => {
    const builtIn = BUILT_INS.get(part.name);
    return part.kind === 'composite' && part.parts[0]?.chip === builtIn && hasPinsOf(part, builtIn ?? part);
  };
  const missing = needs.find((name) => {
    const found = parts.filter((part) => part.name === name);
    return found.length === 0 || !found.every((part) => isTheCourses(part) || borrows(part));
  });
  return missing && `${chip.name} does not have the course's ${missing} as a part`;
}

function runAsBuilt(
  top: Composite,
  specification: Specification,
  wrongParts: readonly Chip[],
): Comparison | undefined {
  const isSound = (chip: Composite): boolean => !chipsIn(chip).some((each) => wrongParts.includes(each));
  const { value: rebuilt } = withBuiltIns(top, (chip) => hasBuiltIn(chip) && isSound(chip));
  if (!rebuilt || findMissing(top, specification)) return undefined;
  const { nands, builtIns } = measure(rebuilt);
  if (Object.values(builtIns).reduce((sum, count) => sum + count, nands) > MOST_GATES_RUN) return undefined;
  const { value: circuit } = elaborate(rebuilt, { prove: false });
  return circuit && compare(specification.benchFor(circuit));
}
