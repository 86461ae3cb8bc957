import {
  assemble,
  type Assembly,
  type Diagnostic,
  ENTRY_FUNCTION,
  isInstruction,
  type Level,
  type Outcome,
  parseAssembly,
  Report,
  type Rom,
  type SourceFile,
  type Span,
  textOf,
} from '@n2t/toolchain';
import { hasStaticFrames } from '../code-map';

export interface Label {
  readonly name: string;
  readonly address: number;
  readonly at: Span;
}

/** Someone's translation, assembled. */
export interface AssemblyText {
  readonly file: SourceFile;
  readonly rom: Rom;
  /** Every definition, in order. */
  readonly labels: readonly Label[];
  /** What the assembler has to say of labels that are defined twice. */
  readonly duplicates: readonly Diagnostic[];
}

/** Of two labels with one name the last wins, as in the official assembler, so that a run can show what comes of it. */
export function readAssembly(file: SourceFile): Outcome<AssemblyText> {
  const report = new Report();
  const assembly = parseAssembly(file, report);
  const labels = labelsOf(assembly);
  const winners = new Set<Span | undefined>(new Map(labels.map(({ name, at }) => [name, at])).values());
  const kept = assembly.filter(({ statement, origin }) => statement.kind !== 'label' || winners.has(origin));
  const rom = report.failed ? undefined : report.take(assemble(kept, file.path));
  const duplicates = kept.length === assembly.length ? [] : assemble(assembly, file.path).diagnostics;
  return report.finish(
    rom && { file, rom, labels, duplicates: duplicates.filter(({ severity }) => severity === 'error') },
  );
}

/** If it is our own, its level, on which the bundled OS's delays depend. */
export function levelOf(text: AssemblyText): Level {
  return hasStaticFrames(text.rom) ? 2 : text.rom.labels.has(`${ENTRY_FUNCTION}$call0`) ? 1 : 0;
}

/** The label that a jump went to, if it does not have exactly one definition. */
export function faultyLabelOf(
  { labels, rom, duplicates }: AssemblyText,
  { from, to }: { readonly from: number; readonly to: number },
): { name: string; definitions: Label[] } | undefined {
  const operand = rom.origins[from - 1];
  const symbol = operand ? textOf(operand).slice(1) : '';
  if (rom.variables.get(symbol) === to) return { name: symbol, definitions: [] };
  const { name } =
    (duplicates.length > 0 &&
      labels.find((label) => label.address !== to && rom.labels.get(label.name) === to)) ||
    {};
  return name === undefined
    ? undefined
    : { name, definitions: labels.filter((label) => label.name === name) };
}

function labelsOf(assembly: Assembly): Label[] {
  const labels: Label[] = [];
  let address = 0;
  for (const { statement, origin } of assembly) {
    if (isInstruction(statement)) address++;
    else if (statement.kind === 'label' && origin) labels.push({ name: statement.name, address, at: origin });
  }
  return labels;
}
