import { grouped, type Outcome, placeOf, Report, type SourceFile, type Span } from '@n2t/source';
import { type Assembly, isInstruction } from './assembly';
import { encodeCompute } from './instruction-set';
import { warnOfPitfalls } from './lint';
import { FIRST_VARIABLE, MAX_CONSTANT, PREDEFINED_SYMBOLS, ROM_SIZE, STACK } from './memory-map';
import { parseAssembly } from './parse-assembly';
import type { AssembleOptions } from './parse-official';
import type { Rom } from './rom';
import { describeOverflow, sizeOf } from './rom-usage';

/** Assembles text, with warnings of what is legal but rarely meant. */
export function assembleFile(file: SourceFile, options: AssembleOptions = {}): Outcome<Rom> {
  const report = new Report();
  const assembly = parseAssembly(file, report, options);
  const complete = !report.failed;
  const rom = report.take(assemble(assembly, file.path, options));
  if (rom?.words.length === 0 && complete) report.warn(file.path, 'this file has no instructions');
  if (rom && complete) warnOfPitfalls(assembly, rom, report);
  return report.finish(rom);
}

/** The book's two passes: find the labels, then encode. */
export function assemble(assembly: Assembly, path?: string, options: AssembleOptions = {}): Outcome<Rom> {
  const report = new Report();
  const labels = findLabels(assembly, options, report);
  const size = sizeOf(assembly);
  if (size > ROM_SIZE) {
    const { message, notes } = describeOverflow(assembly);
    report.error(path, message, { notes });
    return report.finish();
  }

  const variables = new Map<string, number>();
  const resolve = (symbol: string, origin: Span | undefined): number => {
    let value = labels.get(symbol) ?? PREDEFINED_SYMBOLS.get(symbol) ?? variables.get(symbol);
    if (value === undefined) {
      variables.set(symbol, (value = FIRST_VARIABLE + variables.size));
      if (value === STACK) {
        report.warn(origin, `variables run into the stack: ${symbol} is at RAM[${STACK}]`, {
          help: `${STACK - FIRST_VARIABLE} variables fit below the stack; a misspelt label counts as one`,
        });
      }
    }
    if (value > MAX_CONSTANT)
      report.error(origin, `${symbol} is ${grouped(value)}, too large for an A-instruction`);
    return value;
  };

  const words = new Uint16Array(size);
  const origins: (Span | undefined)[] = [];
  for (const { statement, origin } of assembly) {
    if (statement.kind === 'compute') {
      words[origins.length] = encodeCompute(statement.dest, statement.comp, statement.jump);
    } else if (statement.kind === 'address') {
      const { value } = statement;
      words[origins.length] = typeof value === 'number' ? value : resolve(value, origin);
    } else continue;
    origins.push(origin);
  }
  return report.finish({ words, labels, variables, origins });
}

function findLabels(assembly: Assembly, { official }: AssembleOptions, report: Report): Map<string, number> {
  const labels = new Map<string, number>();
  const definitions = new Map<string, Span | undefined>();
  let address = 0;
  for (const { statement, origin } of assembly) {
    if (isInstruction(statement)) address++;
    if (statement.kind !== 'label') continue;
    const { name } = statement;
    if (labels.has(name)) {
      const first = definitions.get(name);
      const message = `label ${name} is defined twice`;
      const notes = first && [`first defined at ${placeOf(first)}`];
      if (official) report.warn(origin, `${message}; the Java suite takes the last`, { notes });
      else {
        const help = 'rename one of them, or pass --official to take the last, as the Java suite does';
        report.error(origin, message, { notes, help });
      }
    } else {
      if (PREDEFINED_SYMBOLS.has(name))
        report.warn(origin, `label ${name} hides the predefined symbol of that name`);
      definitions.set(name, origin);
    }
    labels.set(name, address);
  }
  return labels;
}
