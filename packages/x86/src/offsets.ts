import type { CheckedProgram, Offsets } from '@n2t/frontend';
import { cellOf, type Cell, type LayoutName, NativeLayouts } from './layouts';
import { type TargetName, TARGETS } from './targets';

/** For drawing layouts, in bytes. */
export function nativeOffsets(program: CheckedProgram, target: TargetName, layout: LayoutName): Offsets {
  const { wordSize } = TARGETS[target];
  const layouts = new NativeLayouts(program, wordSize, layout);
  const wordsOf = ({ offset, hash }: Cell, label?: string): ReturnType<Offsets['ofField']> => [
    ...(hash === undefined ? [] : [{ offset: offset - wordSize, label: `hash ${hash}` }]),
    { offset, label },
  ];
  return {
    ofField: (info, field) =>
      layouts
        .keysOf(field)
        .flatMap((key, index, { length }) =>
          wordsOf(
            cellOf(layouts.objectOf(info), key),
            index < length - 1 ? `${field.type} table of ${field.name}` : undefined,
          ),
        ),
    ofMethod: (info, name) => wordsOf(cellOf(layouts.tableOf(info), name)),
    wordSize,
  };
}
