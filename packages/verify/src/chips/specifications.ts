// The chips that the course asks for.
import { BUILT_INS, type BuiltIn, type Chip } from '@n2t/hardware';
import { hasPinsOf, type Specification } from './bench';
import { COMPUTER } from './computer';
import { CPU } from './cpu';
import { gateBench } from './gates';
import { MEMORY, ramBench } from './memory';

/** The course gives these, and nobody builds them. */
export const GIVEN = ['Nand', 'DFF', 'ARegister', 'DRegister', 'Screen', 'Keyboard', 'ROM32K'];

function specifiedBy(chip: BuiltIn): Specification {
  const { inputs, outputs, behaviour } = chip;
  return {
    inputs,
    outputs,
    benchFor: (circuit) =>
      behaviour.kind === 'memory' ? ramBench(circuit, inputs, behaviour.words) : gateBench(circuit, chip),
  };
}

export const SPECIFICATIONS: ReadonlyMap<string, Specification> = new Map([
  ...[...BUILT_INS.values()]
    .filter(({ name }) => !GIVEN.includes(name))
    .map((chip) => [chip.name, specifiedBy(chip)] as const),
  ...Object.entries({ CPU, Memory: MEMORY, Computer: COMPUTER }),
]);

/** A chip with a name of the course's and other pins is some other chip. */
export function specificationOf(chip: Chip): Specification | undefined {
  const specification = SPECIFICATIONS.get(chip.name);
  return specification && hasPinsOf(chip, specification) ? specification : undefined;
}
