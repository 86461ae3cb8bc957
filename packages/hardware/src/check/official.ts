// What the Java simulator refuses in a chip, and n2t otherwise takes.
import { refuseInvisibleCharacters, Report } from '@n2t/source';
import type { Composite } from '../chip';
import { tokenise } from '../hdl/tokens';
import { signalsOf, sortSignals } from './loops';

export function refuseUnofficialChip(chip: Composite, report: Report): void {
  refuseInvisibleCharacters(chip.file, report);
  const tokens = tokenise(chip.file, new Report());
  tokens.forEach(({ type, value, span }, index) => {
    const previous = tokens.at(index - 1);
    const refuse = (what: string): void => report.error(span, `the Java simulator refuses ${what}`);
    const isJoined = ['[', ']', '..', ':'].includes(value) || type === 'number';
    if (type === 'name' && value.includes('_')) refuse('a name with an underscore');
    if (isJoined && previous?.span.end !== span.start) refuse('a space before this');
    if (previous?.value === ',' && [';', ')'].includes(value)) refuse('a comma before this');
    if (previous?.value === 'BUILTIN' && value === ';') refuse('BUILTIN without a name');
    if (
      previous?.value === 'PARTS' &&
      tokens.at(index + 1)?.span.start === span.end &&
      tokens[index + 1].type === 'name'
    )
      refuse('a name straight after PARTS:');
  });

  // It takes each unclocked output of a part to depend on all of its unclocked inputs.
  const { loop } = sortSignals(signalsOf(chip), ({ part, position }) =>
    part?.chip.dependencies[position].length ? part.chip.dependencies.flat() : [],
  );
  if (loop && !report.failed)
    report.error(
      loop[0].part?.span,
      'the Java simulator finds a circle through this part, though no value goes round it',
      {
        help: 'split the part into two chips',
      },
    );
}
