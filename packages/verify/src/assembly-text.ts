import { assemble, type Assembly, isInstruction, parseAssembly, ROM_SIZE } from '@n2t/hack';
import { type Diagnostic, type Outcome, Report, type SourceFile, type Span, textOf } from '@n2t/source';
import type { Level } from '@n2t/translator';
import { ENTRY_FUNCTION } from '@n2t/vm';
import { hasStaticFrames } from '@n2t/debugger';
import { assembleWide, type WideRom } from './wide-rom';

export interface Label {
  readonly name: string;
  readonly address: number;
  readonly at: Span;
}

/** Someone's translation, assembled. */
export interface AssemblyText {
  readonly file: SourceFile;
  readonly rom: WideRom;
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
  const isTooLarge = assembly.filter(({ statement }) => isInstruction(statement)).length > ROM_SIZE;
  const addresses = new Map(labels.map(({ name, address }) => [name, address]));
  const rom = report.failed
    ? undefined
    : report.take(isTooLarge ? assembleWide(kept, addresses, file.path) : assemble(kept, file.path));
  const definitions = assembly.filter(({ statement }) => statement.kind === 'label');
  const duplicates = kept.length === assembly.length ? [] : assemble(definitions, file.path).diagnostics;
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
  { labels, rom }: AssemblyText,
  { from, to }: { readonly from: number; readonly to: number },
): { name: string; definitions: Label[] } | undefined {
  const operand = rom.origins[from - 1];
  const symbol = operand ? textOf(operand).slice(1) : '';
  if (rom.variables.get(symbol) === to) return { name: symbol, definitions: [] };
  // A return gets its label from the call, so that any label at its target may be the one.
  const isDirect = rom.labels.get(symbol) === to;
  const lost = labels.find(
    ({ name, address }) => address !== to && rom.labels.get(name) === to && (!isDirect || name === symbol),
  );
  return lost && { name: lost.name, definitions: labels.filter(({ name }) => name === lost.name) };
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
