import { grouped, type Outcome, Report } from '@n2t/source';
import { BUILT_INS } from '../built-ins';
import { bitsIn, type Chip, chipsIn, type Composite } from '../chip';
import { Circuit } from './circuit';
import { isProvedEqual } from './prove';

/** Enough for a RAM16K that is all Nands and flip-flops. A built-in part counts once for each bit of its outputs. */
export const MAX_GATES = 6_000_000;
export const MAX_MEMORY_WORDS = 2 ** 24;
/** Parts of all kinds, which bounds a hierarchy of chips that have nothing in them. */
const MAX_PARTS = 4 * MAX_GATES;
/** A chip with fewer gates than this runs a script sooner than its parts could be proved. */
const FEW_GATES = 5000;
const LARGEST_PROVED = 5000;

export interface ElaborateOptions {
  /**
   * When to build a part as the built-in of its name, which works on whole buses. That is done only where the two are
   * proved to be equal. By default it is tried in large chips.
   */
  readonly prove?: boolean;
}

interface Size {
  readonly gates: number;
  readonly words: number;
  readonly parts: number;
}

/** A chip that is too large is refused before any of it is built. */
export function elaborate(top: Composite, { prove }: ElaborateOptions = {}): Outcome<Circuit> {
  const report = new Report();
  const chips = chipsIn(top);
  const proved = new Map<Chip, Chip>();
  const resolve = (chip: Chip): Chip => proved.get(chip) ?? chip;
  const sizes = new Map<Chip, Size>();
  const measure = (chip: Chip): Size => {
    const size = sizeOf(resolve(chip), sizes);
    sizes.set(chip, size);
    return size;
  };

  const isLarge = chips.map(measure)[chips.length - 1].gates >= FEW_GATES;
  for (const chip of (prove ?? isLarge) ? chips : []) {
    const builtIn = BUILT_INS.get(chip.name);
    const { gates, parts, words } = measure(chip);
    if (
      chip === top ||
      chip.kind === 'built-in' ||
      !builtIn ||
      Math.max(gates, parts, words) > LARGEST_PROVED
    )
      continue;
    if (builtIn.behaviour.kind !== 'memory' && isProvedEqual(new Circuit(chip, resolve), builtIn))
      proved.set(chip, builtIn);
    measure(chip);
  }

  const { gates, words, parts } = measure(top);
  const [[count, limit, what] = []] = (
    [
      [gates, MAX_GATES, 'gates'],
      [words, MAX_MEMORY_WORDS, 'words of memory'],
      [parts, MAX_PARTS, 'parts'],
    ] as const
  ).filter(([each, most]) => each > most);
  if (count === undefined) return report.finish(new Circuit(top, resolve));
  report.error(
    top.span,
    `${top.name} comes to ${count < 1e15 ? grouped(count) : 'far too many'} ${what}, and the limit is ${grouped(limit ?? 0)}`,
    {
      help: 'move the chips that you have tested to another folder, so that their built-in versions are used',
    },
  );
  return report.finish();
}

function sizeOf(chip: Chip, sizes: ReadonlyMap<Chip, Size>): Size {
  if (chip.kind === 'built-in')
    return {
      gates: bitsIn(chip.outputs),
      words: chip.behaviour.kind === 'memory' ? chip.behaviour.words : 0,
      parts: 1,
    };
  const total = (field: keyof Size): number =>
    chip.parts.reduce((sum, part) => sum + (sizes.get(part.chip)?.[field] ?? 0), 0);
  return { gates: total('gates'), words: total('words'), parts: total('parts') + 1 };
}
