import { type Outcome, Report, type SourceFile } from '@n2t/source';
import type { VmFile } from '@n2t/vm';
import { checkProgram } from './check/check';
import type { CheckOptions } from './check/context';
import { type ClassInterface, interfaceOf } from './check/signatures';
import { emitVm } from './emit-vm';
import { parseJack } from './jack/parse';
import { tokenise } from './jack/tokens';
import { printTokensXml, printTreeXml } from './jack/xml';

export type { CheckOptions, ClassInterface };

export interface CompiledClass {
  readonly vm: VmFile;
  readonly interface: ClassInterface;
}

export function compile(
  sources: readonly SourceFile[],
  options: CheckOptions = {},
): Outcome<CompiledClass[]> {
  const report = new Report();
  const parsed = sources.map((source) => parseJack(source, report));
  const unreadable = sources.filter((_, index) => !parsed[index]).map(({ stem }) => stem);
  const declarations = parsed.filter((declaration) => declaration !== undefined);
  const classes = checkProgram(
    declarations,
    { ...options, opaque: [...(options.opaque ?? []), ...unreadable] },
    report,
  );
  return report.finish(
    report.failed
      ? undefined
      : classes.map((checked) => ({ vm: emitVm(checked), interface: interfaceOf(checked.declaration) })),
  );
}

/** Project 10's files. The source is only parsed. */
export function analyse(source: SourceFile): Outcome<{ tree: string; tokens: string }> {
  const report = new Report();
  const declaration = parseJack(source, report);
  if (!declaration || report.failed) return report.finish();
  const tokens = tokenise(source, new Report());
  return report.finish({ tree: printTreeXml(declaration, tokens), tokens: printTokensXml(tokens) });
}
