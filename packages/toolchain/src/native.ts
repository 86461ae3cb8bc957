import { check, type CheckedProgram, drawLayouts, type Method } from '@n2t/frontend';
import { OS_CLASSES } from '@n2t/os';
import { type Outcome, Report, type SourceFile } from '@n2t/source';
import { compileNative, type LayoutName, nativeOffsets, type NativeOptions, type TargetName } from '@n2t/x86';
import { isSource } from './choose-sources';
import { reportNoStart } from './link-sources';

/** Jack or Java to x86 assembly. */
export function buildNative(
  sources: readonly SourceFile[],
  options: NativeOptions & { strict?: boolean },
): Outcome<string> {
  const report = new Report();
  const own = sources.filter(isSource);
  const stranger = own.find(({ extension }) => extension !== own[0].extension);
  if (own.length === 0)
    report.error(sources[0].path, 'a native program is built from Jack or Java, and not from VM code', {
      help: 'use n2t run',
    });
  if (stranger)
    report.error(stranger.path, 'a native program cannot mix Jack and Java, whose ints differ in width');
  if (report.failed) return report.finish();

  const program = report.take(
    check(own, { strict: options.strict, library: OS_CLASSES, willLink: true, intBits: 32 }),
  );
  if (!program) return report.finish();
  const entry = entryOf(program);
  if (entry) return report.finish(report.take(compileNative(program, entry, OS_CLASSES, options)));
  const names = program.classes.flatMap(({ info }) =>
    [...info.methods.keys()].map((name) => `${info.name}.${name}`),
  );
  reportNoStart(own[0].path, names, report);
  return report.finish();
}

function entryOf({ entry, lookUp }: CheckedProgram): Method | undefined {
  const starts = [lookUp('Sys')?.methods.get('init'), lookUp('Main')?.methods.get('main')];
  return entry ?? starts.find((method) => method?.kind === 'function' && method.owner.dialect === 'jack');
}

/** Layouts do not depend on the width of an int, so no literal is too large here. Without a target they are Hack's. */
export function describeLayouts(
  sources: readonly SourceFile[],
  target?: TargetName,
  layout: LayoutName = 'indexed',
): Outcome<string> {
  const { value, diagnostics } = check(sources, { library: OS_CLASSES, willLink: true, intBits: 32 });
  return { value: value && drawLayouts(value, target && nativeOffsets(value, target, layout)), diagnostics };
}
