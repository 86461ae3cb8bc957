import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import {
  buildRom,
  grouped,
  type Level,
  screenHash,
  Session,
  SourceFile,
  translateSources,
  unwrap,
} from '@n2t/toolchain';
import { CLI, node } from '../root';
import { inTurns, printRow, ratio, timed } from './measure';
import { peakMemory } from './process-cost';

const SCALE = 10;

export function benchGeneratedCode(name: string, sources: readonly SourceFile[]): void {
  console.log(`\nGenerated code: ${name}`);
  for (const level of [0, 1] as Level[])
    printRow(`-O${level}, words`, grouped(unwrap(translateSources(sources, { level })).size));
  for (const [what, files] of [
    ['cycles', sources] as const,
    ['cycles with Sys.wait emptied', sources.map(withoutWaiting)] as const,
  ]) {
    const session = new Session(unwrap(buildRom(files, { level: 1 })), { cycles: 1e11 });
    const { status } = session.runToEnd();
    printRow(
      `-O1, ${what}`,
      grouped(session.machine.cycles),
      `${status}, screen ${screenHash(session.machine.ram)}`,
    );
  }
}

function withoutWaiting({ path, text }: SourceFile): SourceFile {
  return new SourceFile(
    path,
    text.replace(
      /^function Sys\.wait \d+[^]*?(?=^function |(?![^]))/m,
      'function Sys.wait 0\npush constant 0\nreturn\n',
    ),
  );
}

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

  // Without a bootstrap no copy is dropped as dead.
  const commands = [[small], [folder], [large, '--no-bootstrap']].map((args) => [
    'translate',
    ...args,
    '-o',
    join(scratch, 'out.asm'),
  ]);
  const [idle, ...times] = inTurns(
    11,
    [['-e', '0'], ...commands.map((args) => [CLI, ...args])].map(
      (args) => () => timed(() => node(args, { stdio: 'ignore' })),
    ),
  );
  console.log(`\nTime to translate, against node -e 0 (${Math.round(idle)} ms)`);
  ['three commands', name, `${SCALE} copies of ${name}`].forEach((what, index) => {
    printRow(what, ratio(times[index], idle), `${peakMemory(commands[index])} MB`);
  });
}

/** Copies with their classes renamed. They share temp in place of statics, of which there would be too many. */
function writeCopies(sources: readonly SourceFile[], folder: string): void {
  mkdirSync(folder);
  for (let copy = 0; copy < SCALE; copy++) {
    for (const { stem, text } of sources) {
      const renamed = text
        .replace(/^(\s*(?:function|call)\s+)/gm, `$1Copy${copy}`)
        .replace(/static \d+/g, 'temp 1');
      writeFileSync(join(folder, `Copy${copy}${stem}.vm`), renamed);
    }
  }
}
