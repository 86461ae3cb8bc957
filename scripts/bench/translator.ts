import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { SourceFile } from '@n2t/source';
import { CLI, node } from '../root';
import { inTurns, printRow, ratio, timed } from './measure';
import { peakMemory } from './process-cost';

const SCALE = 10;

export function benchTranslationTime(
  name: string,
  folder: string,
  sources: readonly SourceFile[],
  scratch: string,
): void {
  const small = join(scratch, 'Small.vm');
  writeFileSync(small, 'push constant 7\npush constant 8\nadd\n');
  const large = join(scratch, 'large');
  writeCopies(sources, large);

  const cases = {
    'three commands': [small],
    [name]: [folder],
    [`${SCALE} copies of it`]: [large],
    [`${name} at -O2`]: [folder, '-O2'],
    [`${SCALE} copies of it at -O2`]: [large, '-O2'],
  };
  const commands = Object.values(cases).map((args) => ['translate', ...args, '-o', join(scratch, 'out.asm')]);
  const [idle, ...times] = inTurns(
    7,
    [['-e', '0'], ...commands.map((args) => [CLI, ...args])].map(
      (args) => () => timed(() => node(args, { stdio: 'ignore' })),
    ),
  );
  console.log(`\nTime to translate, against node -e 0 (${Math.round(idle)} ms)`);
  Object.keys(cases).forEach((what, index) => {
    printRow(what, ratio(times[index], idle), `${peakMemory(commands[index])} MB`);
  });
}

/** Copies with their functions renamed, and a start that may call any of them. Temp stands in for statics, of which there would be too many. */
function writeCopies(sources: readonly SourceFile[], folder: string): void {
  mkdirSync(folder);
  const start = ['function Sys.init 0', 'push constant 24576', 'pop pointer 1'];
  for (let copy = 0; copy < SCALE; copy++) {
    start.push('push that 0', `if-goto SKIP${copy}`, `call Copy${copy}Sys.init 0`, `label SKIP${copy}`);
    for (const { stem, text } of sources) {
      const renamed = text
        .replace(/^(\s*(?:function|call)\s+)/gm, `$1Copy${copy}`)
        .replace(/static (\d+)/g, (_, index: string) => `temp ${1 + (Number(index) % 7)}`);
      writeFileSync(join(folder, `Copy${copy}${stem}.vm`), renamed);
    }
  }
  writeFileSync(join(folder, 'Sys.vm'), start.join('\n'));
}
