// Writes a chip as Verilog-2001, with a module for it and for each chip that it is made of.
import { type Outcome, Report } from '@n2t/source';
import { type Chip, chipsIn, type Composite, Source } from '../chip';
import { builtInBody } from './built-in';
import { compositeBody } from './composite';
import { type Module, moduleFor, printModule } from './module';
import { Names } from './names';

export function printVerilog(top: Composite): Outcome<string> {
  const report = new Report();
  const chips = chipsIn(top);
  // A chip that says BUILTIN has the name of its part, and keeps it by coming first.
  const scope = new Names();
  const names = new Map(chips.toReversed().map((chip) => [chip, scope.claim(chip.name)]));
  const modules = new Map<Chip, Module>();
  const moduleOf = (chip: Chip): Module => {
    const module = modules.get(chip) ?? moduleFor(chip, names.get(chip) ?? chip.name, moduleOf);
    modules.set(chip, module);
    return module;
  };

  const texts = chips.toReversed().map((chip) => {
    const module = moduleOf(chip);
    if (chip.kind === 'built-in')
      return `// Built in.\n${printModule(chip, module, builtInBody(chip, module))}`;
    warnOfSurprises(chip, report);
    return printModule(chip, module, compositeBody(chip, module, moduleOf));
  });
  return report.finish(
    [`// Written by n2t. The top module is ${moduleOf(top).name}.\n`, ...texts].join('\n'),
  );
}

function warnOfSurprises({ name, span, parts }: Composite, report: Report): void {
  if (parts.length === 0) report.warn(span, `${name} has no parts yet, so its outputs are always 0`);
  for (const part of parts)
    if (part.inputs.includes(Source.Clock))
      report.warn(
        part.span,
        'this part reads clk, so in Verilog a register that it feeds races with the clock',
      );
}
