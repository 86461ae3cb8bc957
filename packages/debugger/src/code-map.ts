import type { Rom } from '@n2t/hack';
import type { HackProgram } from '@n2t/toolchain';
import { ARGUMENT_IN_D, type CodeMap, type Section, TOP_LEVEL } from '@n2t/translator';

const FUNCTION_NAME = /^[A-Za-z_]\w*\.[A-Za-z_]\w*$/;
const maps = new WeakMap<HackProgram, CodeMap>();

/** The translator's own map, or for assembly what its labels suggest: functions, but no steps and no calls. */
export function codeMapOf(program: HackProgram): CodeMap {
  const map = maps.get(program) ?? program.mapCode?.() ?? guessFrom(program.rom);
  maps.set(program, map);
  return map;
}

/** Whether it is our own -O2 or -Os, which keep only the heap and the screen as the VM has them. */
export function hasStaticFrames({ labels }: Rom): boolean {
  return labels.has(ARGUMENT_IN_D);
}

/** Where each function of someone else's translation starts. */
function functionLabelsOf({ labels }: Rom): Map<number, string> {
  const names = new Set([...labels.keys()].filter((label) => FUNCTION_NAME.test(label)));
  // Translators make labels such as LOOP_Main.main and Main.main_return from a function's name.
  const isDerived = (name: string): boolean =>
    [...name.matchAll(/_/g)].some(
      ({ index }) => names.has(name.slice(0, index)) || names.has(name.slice(index + 1)),
    );
  return new Map(
    [...labels].flatMap(([name, address]) => (names.has(name) && !isDerived(name) ? [[address, name]] : [])),
  );
}

/** Hand-written assembly has no functions, and there each label starts a section. */
function guessFrom(rom: Rom): CodeMap {
  const functions = functionLabelsOf(rom);
  const hasFrames = functions.size > 0 && !hasStaticFrames(rom);
  const starts =
    functions.size > 0 ? functions : new Map([...rom.labels].map(([name, address]) => [address, name]));
  let section: Section = { name: TOP_LEVEL, returnAddress: 'nowhere' };
  const sections = Array.from(rom.words, (_, address) => {
    const name = starts.get(address);
    if (name !== undefined) section = { name, returnAddress: hasFrames ? 'frame' : 'nowhere' };
    return section;
  });
  return { sections, steps: new Map(), calls: new Map(), detours: new Map(), pointerWrites: new Set() };
}
