import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { screenHash } from '@n2t/emulator';
import { Session } from '@n2t/runner';
import { grouped, SourceFile, unwrap } from '@n2t/source';
import {
  type BuildOptions,
  buildRom,
  type HackProgram,
  type OsSource,
  translateSources,
} from '@n2t/toolchain';
import { isFolder, osInFolder, readProgram, SOURCE_EXTENSIONS } from '@n2t/toolchain/node';
import { LEVELS } from '@n2t/translator';
import { printRow, ratio } from './measure';

/** The cycles of mossprescott/pynand with its `reduce` and `reg` passes, with the official OS and with its own. */
const BEST_PEER: Readonly<Record<string, readonly [official: number, own?: number]>> = {
  '11/Pong': [4.78e6],
  '11/ComplexArrays': [2.92e6, 852_751],
  '12/MathTest': [2.14e6, 97_218],
  '12/StringTest': [3.15e6, 774_434],
  '12/OutputTest': [2.46e6, 476_103],
  '12/ScreenTest': [3.11e6, 1_539_504],
};

function sizesAtEachLevel(sources: readonly SourceFile[], options: BuildOptions, levels = LEVELS): string {
  return levels
    .map((level) => `-O${level} ${grouped(unwrap(translateSources(sources, { ...options, level })).size)}`)
    .join(', ');
}

function runToEnd(program: HackProgram): { cycles: number; ending: string } {
  const session = new Session(program, { cycles: 1e11 });
  const { status } = session.runToEnd();
  return { cycles: session.machine.cycles, ending: `${status}, screen ${screenHash(session.machine.ram)}` };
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

export function benchWorkload(name: string, sources: readonly SourceFile[]): void {
  console.log(`\nGenerated code: ${name}`);
  printRow('words', '', sizesAtEachLevel(sources, {}));
  for (const level of LEVELS.slice(1)) {
    const { cycles, ending } = runToEnd(unwrap(buildRom(sources.map(withoutWaiting), { level })));
    printRow(`-O${level}, cycles with Sys.wait emptied`, grouped(cycles), ending);
  }
}

/** The course's programs at -O2, with the bundled OS, or with the official one from a folder. */
export function benchCourse(course: string, osFolder: string | undefined): void {
  const os = osFolder === undefined ? undefined : osInFolder(osFolder);
  const hurried: OsSource | undefined = os && {
    name: os.name,
    find: (name) => [os.find(name)].map((file) => file && withoutWaiting(file))[0],
  };
  const sourcesOf = (name: string): SourceFile[] => readProgram(join(course, name), SOURCE_EXTENSIONS);
  console.log(`\nThe course's programs with the ${os ? 'official' : 'bundled'} OS`);
  printRow('Pong, words', '', sizesAtEachLevel(sourcesOf('11/Pong'), { os }));

  const shares = Object.entries(BEST_PEER).flatMap(([name, figures]) => {
    const peer = figures[os ? 0 : 1];
    if (peer === undefined) return [];
    const { cycles, ending } = runToEnd(
      unwrap(buildRom(sourcesOf(name), { os: hurried, level: 2, standardMath: true })),
    );
    printRow(`${name}, cycles at -O2`, grouped(cycles), `${ratio(cycles, peer)} the best peer; ${ending}`);
    return [Math.log(cycles / peer)];
  });
  printRow(
    'geometric mean, against the best peer',
    ratio(Math.exp(shares.reduce((sum, share) => sum + share) / shares.length), 1),
  );

  const pong = unwrap(buildRom(sourcesOf('11/Pong'), { os, level: 2, standardMath: true }));
  const { machine } = new Session(pong);
  machine.setBreakpoint(pong.rom.labels.get('Main.main') ?? 0);
  machine.run(1e9);
  printRow('Pong, cycles to reach Main.main at -O2', grouped(machine.cycles));
}

export function benchSizes(folder: string): void {
  console.log('\nWords of other programs, with the bundled OS');
  for (const name of readdirSync(folder).filter((each) => isFolder(join(folder, each)))) {
    printRow(
      name,
      '',
      sizesAtEachLevel(
        readProgram(join(folder, name), SOURCE_EXTENSIONS),
        { allowUndefined: true },
        LEVELS.slice(1),
      ),
    );
  }
}
