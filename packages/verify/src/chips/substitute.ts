// Rebuilds a chip with built-in chips in place of some of the user's own.
import {
  bitsIn,
  BUILT_INS,
  type BuiltIn,
  byPin,
  type Chip,
  chipsIn,
  type Composite,
  findDependencies,
  type Pin,
  Source,
} from '@n2t/hardware';
import { type Outcome, Report } from '@n2t/source';

/** It fails if there is then a loop, which a part that ignores one of its inputs had been hiding. */
export function withBuiltIns(top: Composite, isReplaced: (chip: Composite) => boolean): Outcome<Composite> {
  const report = new Report();
  const rebuilt = new Map<Chip, Composite>();
  for (const chip of chipsIn(top)) {
    if (chip.kind === 'built-in') continue;
    const builtIn = chip !== top && isReplaced(chip) ? BUILT_INS.get(chip.name) : undefined;
    const wired = builtIn
      ? around(builtIn, chip)
      : {
          ...chip,
          parts: chip.parts.map((part) => ({ ...part, chip: rebuilt.get(part.chip) ?? part.chip })),
        };
    const dependencies = findDependencies(wired, report);
    if (!dependencies) return report.finish();
    rebuilt.set(chip, { ...wired, dependencies });
  }
  return report.finish(rebuilt.get(top));
}

/** A chip that has its pins in the user's order, and the built-in as its one part. */
function around(builtIn: BuiltIn, own: Composite): Composite {
  const sourcesFrom = (first: number, pins: readonly Pin[]): [string, number[]][] =>
    byPin(
      pins,
      Array.from({ length: bitsIn(pins) }, (_, bit) => first + bit),
    ).map((sources, at) => [pins[at].name, sources]);
  const firstOutput = Source.FirstInput + bitsIn(own.inputs);
  const wires = new Map([
    ...sourcesFrom(Source.FirstInput, own.inputs),
    ...sourcesFrom(firstOutput, builtIn.outputs),
  ]);
  const inputs = builtIn.inputs.flatMap(({ name }) => wires.get(name) ?? []);
  const parts = [{ chip: builtIn, span: own.span, inputs, firstOutput }];
  return { ...own, parts, wires, sourceCount: firstOutput + bitsIn(own.outputs) };
}
