// Which of `X.jack` and `X.vm` counts where both stand.
import { Report, type SourceFile } from '@n2t/source';
import { parseVm, printVm, type VmFile } from '@n2t/vm';

export type From = 'source' | 'vm';

export function isSource({ extension }: SourceFile): boolean {
  return extension === '.jack' || extension === '.java';
}

/** From `vm`, source that has a `.vm` file is not even parsed. */
export function chooseSources(sources: readonly SourceFile[], from: From | undefined): readonly SourceFile[] {
  if (from !== 'vm') return sources;
  const compiled = new Set(sources.filter((file) => !isSource(file)).map(({ stem }) => stem));
  return sources.filter((file) => !isSource(file) || !compiled.has(file.stem));
}

/** A `.vm` file's commands without its spacing and comments, if they can be read. */
export function commandsIn(file: SourceFile): string | undefined {
  const report = new Report();
  const parsed = parseVm(file, report);
  return report.failed ? undefined : printVm(parsed);
}

/** The `.vm` files in whose place other commands are linked. */
export function overruledVmFiles(sources: readonly SourceFile[], linked: readonly VmFile[]): SourceFile[] {
  return sources.filter((source) => {
    const used = isSource(source) ? undefined : linked.find(({ name }) => name === source.stem);
    return used !== undefined && used.path !== source.path && commandsIn(source) !== printVm(used);
  });
}
