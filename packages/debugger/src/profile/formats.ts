// A profile as a table, and as the files that viewers open.
import { grouped } from '@n2t/source';
import type { CallNode } from './call-tree';
import type { Profile } from './profiled-session';
import type { FunctionSize } from './sizes';

/** What never ran is summed up in one row. */
export function printProfileTable({ cycles, functions }: Profile): string {
  const share = (part: number): string => `${((100 * part) / (cycles || 1)).toFixed(1)}%`;
  const isSpecial = (name: string): boolean => name.startsWith('(');
  const idle = functions.filter(({ name, calls, total }) => calls + total === 0 && !isSpecial(name));
  const rows = functions
    .filter((each) => !idle.includes(each))
    .map(({ name, own, total, calls, words }) =>
      calls + total === 0
        ? ['', '', '', '', '', grouped(words), name]
        : [grouped(own), share(own), grouped(total), share(total), grouped(calls), grouped(words), name],
    );
  const idleWords = idle.reduce((sum, { words }) => sum + words, 0);
  if (idle.length > 0) rows.push(['', '', '', '', '', grouped(idleWords), `(${idle.length} that never ran)`]);

  return printColumns([['own', '', 'total', '', 'calls', 'words', 'function'], ...rows]);
}

export function printSizeTable(sizes: readonly FunctionSize[]): string {
  return printColumns([['words', 'function'], ...sizes.map(({ name, words }) => [grouped(words), name])]);
}

/** All but the last column are aligned on the right. */
function printColumns(table: readonly (readonly string[])[]): string {
  const widths = table[0].map((_, column) =>
    table.reduce((most, row) => Math.max(most, row[column].length), 0),
  );
  const pad = (cell: string, column: number): string =>
    column < widths.length - 1 ? cell.padStart(widths[column]) : cell;
  return table.map((row) => `${row.map(pad).join('  ')}\n`).join('');
}

/** A sampled profile of speedscope's, with one sample for each chain of calls. */
export function printSpeedscope({ cycles, functions, tree }: Profile, title: string): string {
  const indexes = new Map(functions.map(({ name }, index) => [name, index]));
  const [samples, weights]: [number[][], number[]] = [[], []];
  const visit = ({ name, own, children }: CallNode, callers: readonly number[]): void => {
    const stack = [...callers, indexes.get(name) ?? 0];
    if (own > 0) weights[samples.push(stack) - 1] = own;
    for (const child of children.values()) visit(child, stack);
  };
  for (const child of tree.children.values()) visit(child, []);
  return JSON.stringify({
    $schema: 'https://www.speedscope.app/file-format-schema.json',
    exporter: 'n2t',
    name: title,
    shared: { frames: functions.map(({ name }) => ({ name })) },
    profiles: [
      { type: 'sampled', name: title, unit: 'none', startValue: 0, endValue: cycles, samples, weights },
    ],
  });
}

/** Chrome's `.cpuprofile`, in which a cycle passes for a microsecond. */
export function printCpuProfile({ cycles, tree }: Profile): string {
  const nodes: object[] = [];
  const [samples, timeDeltas]: [number[], number[]] = [[], [0]];
  const visit = ({ name, own, children }: CallNode): number => {
    const callFrame = { functionName: name, scriptId: '0', url: '', lineNumber: -1, columnNumber: -1 };
    const childIds: number[] = [];
    const id = nodes.push({ id: nodes.length + 1, callFrame, hitCount: own, children: childIds });
    // A sample lasts until the next one.
    if (own > 0) timeDeltas[samples.push(id)] = own;
    for (const child of children.values()) childIds.push(visit(child));
    return id;
  };
  visit(tree);
  samples.push(samples.at(-1) ?? 1);
  return JSON.stringify({ nodes, startTime: 0, endTime: cycles, samples, timeDeltas });
}
