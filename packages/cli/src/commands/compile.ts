import { basename, dirname, extname, join, resolve } from 'node:path';
import { analyse } from '@n2t/frontend';
import { Report } from '@n2t/source';
import { compileSources } from '@n2t/toolchain';
import { COMPILED_EXTENSIONS, filesIn, isFile, isNullDevice, readProgram } from '@n2t/toolchain/node';
import type { Flags } from '../flags';
import { type ExitCode, misuse } from '../outcome';
import { STANDARD_OUTPUT, writeOutput } from '../output';
import { forEachPath } from '../paths';
import { take } from '../terminal';

/** Files of one folder are compiled together, as `Dir/*.jack` means them to be. */
export function compile(paths: readonly string[], flags: Flags<'compile'>): Promise<ExitCode> {
  const files = [...new Set(paths)].filter(isFile);
  const isBeside = (path: string) => (file: string) => resolve(dirname(file)) === resolve(dirname(path));
  const groupOf = (path: string): string[] => (files.includes(path) ? files.filter(isBeside(path)) : [path]);
  const firsts = [...new Set(paths.map((path) => groupOf(path)[0]))];
  return forEachPath(firsts, flags, (path) => compileTogether(groupOf(path), flags));
}

/** Nothing is written unless every class compiles. */
function compileTogether(paths: readonly string[], flags: Flags<'compile'>): void {
  const sources = paths.flatMap((path) => readProgram(path, flags.xml ? ['.jack'] : COMPILED_EXTENSIONS));
  const stemOf = (file: string): string => basename(file, extname(file));
  const folder = dirname(sources[0].path);
  const outputs: [name: string, text: string][] = [];

  if (flags.xml) {
    const report = new Report();
    for (const source of sources) {
      const xml = report.take(analyse(source));
      if (xml)
        outputs.push([`${stemOf(source.path)}.xml`, xml.tree], [`${stemOf(source.path)}T.xml`, xml.tokens]);
    }
    take(report.finish(outputs));
    if (new Set(outputs.map(([name]) => name)).size < outputs.length)
      misuse('with --xml, classes X and XT would both write XT.xml');
  } else {
    const neighbours = filesIn(folder, '.jack', '.vm').map((file) => stemOf(file).normalize());
    outputs.push(...Object.entries(take(compileSources(sources, neighbours, flags))));
  }
  if (isNullDevice(flags.output ?? '')) return;
  for (const [name, text] of outputs)
    writeOutput(
      flags.output === STANDARD_OUTPUT ? STANDARD_OUTPUT : join(flags.output ?? folder, name),
      text,
      [],
    );
}
