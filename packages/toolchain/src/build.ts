import {
  assemble,
  assembleFile,
  describeOverflow,
  parseHackFile,
  printAssembly,
  ROM_SIZE,
  sizeOf,
} from '@n2t/hack';
import { ECHOED_FUNCTIONS, TEXT_FUNCTION } from '@n2t/os';
import { type Advice, type Outcome, Report, type SourceFile } from '@n2t/source';
import { type CodeMap, type Level, translate, translateWhole, type Translation } from '@n2t/translator';
import { ENTRY_FUNCTION, type VmProgram } from '@n2t/vm';
import { chooseSources, isSource } from './choose-sources';
import { type BuildOptions, BUNDLED_OS, linkSources } from './link-sources';
import { type Engine, type HackProgram, isWholeProgram, type Program } from './program';

export interface TranslatedText {
  readonly assembly: string;
  /** In words of ROM. */
  readonly size: number;
  readonly level: Level;
  readonly ir: string | undefined;
  readonly mapCode: () => CodeMap;
}

interface Translated extends Translation {
  readonly vm: VmProgram;
  /** It is lower than was asked for if the program needs real frames. */
  readonly level: Level;
}

/** A program too large for the ROM is still translated, since it can still be read. */
export function translateSources(
  sources: readonly SourceFile[],
  options: BuildOptions,
): Outcome<TranslatedText> {
  const report = new Report();
  const translated = report.take(linkAndTranslate(sources, options));
  if (!translated) return report.finish();
  const { assembly, level, ir, mapCode } = translated;
  const size = sizeOf(assembly);
  if (size > ROM_SIZE) report.warn(undefined, ...explainOverflow(translated));
  return report.finish({ assembly: printAssembly(assembly), size, level, ir, mapCode });
}

/** Takes `.jack`, `.java` and `.vm` files, or one `.asm` or `.hack` file. */
export function buildProgram(
  sources: readonly SourceFile[],
  options: BuildOptions & { engine?: Engine },
): Outcome<Program> {
  if (options.engine !== 'vm') return buildRom(sources, { ...options, willRun: true });
  const report = new Report();
  const machineCode = sources.find(isMachineCode);
  if (machineCode)
    report.error(
      machineCode.path,
      'the vm engine, which also checks memory, runs VM code, and this is Hack code',
    );
  const vm = machineCode ? undefined : report.take(linkSources(sources, { ...options, level: 1 }));
  return report.finish(vm && { kind: 'vm', vm });
}

export function buildRom(sources: readonly SourceFile[], options: BuildOptions): Outcome<HackProgram> {
  const report = new Report();
  const machineCode = sources.find(isMachineCode);
  if (machineCode) {
    if (sources.length > 1)
      report.error(machineCode.path, 'Hack code is a whole program, and cannot be linked with other files');
    const rom = report.take(
      machineCode.extension === '.asm'
        ? assembleFile(machineCode, options)
        : parseHackFile(machineCode, options),
    );
    return report.finish(rom && { kind: 'hack', rom, faults: new Map() });
  }

  const translated = report.take(linkAndTranslate(sources, options));
  if (!translated) return report.finish();
  const { assembly, vm, level, mapCode } = translated;
  if (sizeOf(assembly) > ROM_SIZE) report.error(undefined, ...explainOverflow(translated));
  const rom = report.failed ? undefined : report.take(assemble(assembly));
  if (!rom) return report.finish();
  const faults = new Map(
    [...translated.faults].map(([label, message]) => [rom.labels.get(label) ?? -1, message]),
  );
  return report.finish({ kind: 'hack', rom, faults, vm, assembly, level, mapCode });
}

/** By default source is built at -O2, if it has a bootstrap, and VM code at -O1. */
function linkAndTranslate(sources: readonly SourceFile[], options: BuildOptions): Outcome<Translated> {
  const report = new Report();
  const hasSource = chooseSources(sources, options.from).some(isSource);
  const level = options.level ?? (options.wholeByDefault || hasSource ? 2 : 1);
  const vm = report.take(linkSources(sources, { ...options, level, manyStatics: isWholeProgram(level) }));
  if (!vm) return report.finish();
  if (!isWholeProgram(level)) return report.finish({ ...translate(vm, level, options.keepIr), vm, level });
  if (!vm.bootstrap && options.level === undefined)
    return linkAndTranslate(sources, { ...options, level: 1 });
  if (!vm.bootstrap) {
    report.error(
      undefined,
      `-O${level} needs a whole program, with a bootstrap that calls ${ENTRY_FUNCTION}`,
      { help: 'use -O1' },
    );
    return report.finish();
  }

  const math = vm.functions.get('Math.multiply')?.file;
  const hasBundledMath = math !== undefined && vm.borrowed.files.has(math) && vm.borrowed.from === BUNDLED_OS;
  const whole = translateWhole(vm, {
    forSize: level === 's',
    standardMath: hasBundledMath || options.standardMath === true,
    watched: vm.functions.has(TEXT_FUNCTION) ? ECHOED_FUNCTIONS : [],
    keepIr: options.keepIr,
    nullIsWatched: options.willRun,
  });
  if (!('reason' in whole)) {
    const translation = report.take(whole);
    return report.finish(translation && { ...translation, vm, level });
  }
  const { value, diagnostics } = linkAndTranslate(sources, { ...options, level: 1 });
  return {
    value,
    diagnostics: [
      ...diagnostics,
      { severity: 'note', at: whole.at, message: `${whole.reason}, so the program is translated at -O1` },
    ],
  };
}

function isMachineCode({ extension }: SourceFile): boolean {
  return extension === '.asm' || extension === '.hack';
}

function explainOverflow({ assembly, functions, owners, level, vm }: Translated): [string, Advice] {
  const names = [...functions].map(([name, label]) => [label, name] as const);
  const { message, notes } = describeOverflow(assembly, new Map([...names, ...(owners ?? [])]));
  const smaller = level === 0 ? '-O1' : level === 1 && vm.bootstrap ? '-O2' : undefined;
  return [
    message,
    { notes, help: smaller ? `${smaller} makes far smaller code` : 'n2t run --engine vm needs no ROM' },
  ];
}
