import { basename, dirname, extname, join } from 'node:path';
import { analyse } from '@n2t/frontend';
import { Report } from '@n2t/source';
import { compileSources } from '@n2t/toolchain';
import { COMPILED_EXTENSIONS, filesIn, readProgram } from '@n2t/toolchain/node';
import type { Flags } from '../flags';
import { misuse } from '../outcome';
import { STANDARD_OUTPUT, writeOutput } from '../output';
import { take } from '../terminal';

/** Nothing is written unless every class compiles. */
export function compile(path: string, flags: Flags<'compile'>): void {
  const sources = readProgram(path, flags.xml ? ['.jack'] : COMPILED_EXTENSIONS);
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
    const neighbours = filesIn(folder, '.jack', '.vm').map(stemOf);
    outputs.push(...Object.entries(take(compileSources(sources, neighbours, flags))));
  }
  for (const [name, text] of outputs)
    writeOutput(
      flags.output === STANDARD_OUTPUT ? STANDARD_OUTPUT : join(flags.output ?? folder, name),
      text,
      [],
    );
}
