import {
  assemble,
  assembleFile,
  describeOverflow,
  parseHackFile,
  printAssembly,
  ROM_SIZE,
  sizeOf,
} from '@n2t/hack';
import { type Advice, type Outcome, Report, type SourceFile } from '@n2t/source';
import { type Level, translate, type Translation } from '@n2t/translator';
import { type BuildOptions, linkSources } from './link-sources';
import type { Engine, HackProgram, Program } from './program';

export interface TranslatedText {
  readonly assembly: string;
  /** In words of ROM. */
  readonly size: number;
}

const DEFAULT_LEVEL: Level = 1;

/** A program too large for the ROM is still translated, since it can still be read. */
export function translateSources(
  sources: readonly SourceFile[],
  options: BuildOptions,
): Outcome<TranslatedText> {
  const report = new Report();
  const program = report.take(linkSources(sources, options));
  if (!program) return report.finish();
  const translation = translate(program, options.level ?? DEFAULT_LEVEL);
  const size = sizeOf(translation.assembly);
  if (size > ROM_SIZE) report.warn(undefined, ...explainOverflow(translation, options));
  return report.finish({ assembly: printAssembly(translation.assembly), size });
}

/** Takes `.jack` and `.vm` files, or one `.asm` or `.hack` file. */
export function buildProgram(
  sources: readonly SourceFile[],
  options: BuildOptions & { engine?: Engine },
): Outcome<Program> {
  if (options.engine !== 'vm') return buildRom(sources, options);
  const report = new Report();
  const machineCode = sources.find(isMachineCode);
  if (machineCode) report.error(machineCode.path, 'the vm engine runs VM code, and this is Hack code');
  const vm = machineCode ? undefined : report.take(linkSources(sources, options));
  return report.finish(vm && { kind: 'vm', vm });
}

export function buildRom(sources: readonly SourceFile[], options: BuildOptions): Outcome<HackProgram> {
  const report = new Report();
  const machineCode = sources.find(isMachineCode);
  if (machineCode) {
    if (sources.length > 1)
      report.error(machineCode.path, 'Hack code is a whole program, and cannot be linked with other files');
    const rom = report.take(
      machineCode.extension === '.asm' ? assembleFile(machineCode) : parseHackFile(machineCode),
    );
    return report.finish(rom && { kind: 'hack', rom, faults: new Map() });
  }

  const vm = report.take(linkSources(sources, options));
  if (!vm) return report.finish();
  const translation = translate(vm, options.level ?? DEFAULT_LEVEL);
  if (sizeOf(translation.assembly) > ROM_SIZE)
    report.error(undefined, ...explainOverflow(translation, options));
  const rom = report.failed ? undefined : report.take(assemble(translation.assembly));
  if (!rom) return report.finish();
  const faults = new Map(
    [...translation.faults].map(([label, message]) => [rom.labels.get(label) ?? -1, message]),
  );
  return report.finish({ kind: 'hack', rom, faults, vm, assembly: translation.assembly });
}

function isMachineCode({ extension }: SourceFile): boolean {
  return extension === '.asm' || extension === '.hack';
}

function explainOverflow({ assembly, functions }: Translation, { level }: BuildOptions): [string, Advice] {
  const { message, notes } = describeOverflow(assembly, new Set(functions.values()));
  return [
    message,
    { notes, help: level === 0 ? '-O1 makes far smaller code' : 'n2t run --engine vm needs no ROM' },
  ];
}
