import { counted, largest, type Report } from '@n2t/source';
import type { PopCommand, PushCommand, VmFile } from './command';
import { MAX_STATICS, STATIC_BASE } from './mapping';
import { addressOfStatic, type StaticAddresses } from './program';

/** In order of first appearance, as the book's translator and assembler give them. */
export function layOutStaticsByUse(files: readonly VmFile[]): StaticAddresses {
  let next = STATIC_BASE;
  return new Map(files.map((file) => [file, new Map(indexesIn(file).map((index) => [index, next++]))]));
}

/** A block for each file, as long as its highest index needs, as the official VM emulator gives them. */
export function layOutStaticsByIndex(files: readonly VmFile[]): StaticAddresses {
  let base = STATIC_BASE;
  return new Map(
    files.map((file) => {
      const indexes = indexesIn(file);
      const addresses = new Map(indexes.map((index) => [index, base + index]));
      base += indexes.reduce((highest, index) => Math.max(highest, index), -1) + 1;
      return [file, addresses];
    }),
  );
}

export function checkStaticsFit(statics: StaticAddresses, report: Report): void {
  const counts = [...statics].map(([file, addresses]): [string, number] => [file.path, addresses.size]);
  const total = counts.reduce((sum, [, count]) => sum + count, 0);
  if (total <= MAX_STATICS) return;
  const firstTooMany = [...statics.keys()].flatMap((file) =>
    staticAccesses(file).filter(
      ({ index }) => addressOfStatic(statics, file, index) >= STATIC_BASE + MAX_STATICS,
    ),
  )[0];
  report.error(
    firstTooMany.span,
    `the program has ${counted(total, 'static')}, and only ${MAX_STATICS} fit below the stack`,
    {
      notes: ['statics in each file:', ...largest(counts.filter(([, count]) => count > 0))],
      help: 'keep some of them in an array',
    },
  );
}

function staticAccesses({ commands }: VmFile): (PushCommand | PopCommand)[] {
  return commands.filter(
    (command): command is PushCommand | PopCommand =>
      (command.kind === 'push' || command.kind === 'pop') && command.segment === 'static',
  );
}

function indexesIn(file: VmFile): number[] {
  return [...new Set(staticAccesses(file).map(({ index }) => index))];
}
