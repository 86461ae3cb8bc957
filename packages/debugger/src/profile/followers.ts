// Three ways to tell calls and returns from other jumps, by how much is known of the program.
import { Bit, HEAP, type Rom } from '@n2t/hack';
import type { Machine } from '@n2t/runner';
import type { Program } from '@n2t/toolchain';
import { BOOTSTRAP, type CodeMap, type Section, TOP_LEVEL } from '@n2t/translator';
import { Pointer, VmInterpreter } from '@n2t/vm';
import { codeMapOf } from '../code-map';
import type { CallTree } from './call-tree';

/** Is told of a run piece by piece. Each piece has `length` cycles, and `lcl` is LCL at its end. */
export interface Follower {
  /** The jumps of a Hack program that it must hear of. The fewer, the faster the run. */
  readonly jumps: readonly number[];
  jumped(length: number, from: number, to: number, lcl: number): void;
  /** The machine has stopped at `pc`, and not by a jump that it must hear of. */
  paused(length: number, pc: number, lcl: number): void;
}

export function followerFor(program: Program, machine: Machine, tree: CallTree): Follower {
  if (program.kind === 'vm') return followVm(program.vm.functions.keys(), machine, tree);
  const map = codeMapOf(program);
  if (program.mapCode) return followCallSites(map, program.rom, tree);
  const { words } = program.rom;
  const jumps = jumpsIn(words);
  if (!map.sections.some(({ returnAddress }) => returnAddress === 'frame'))
    return { jumps, ...followSections(map.sections, tree) };
  const entries = new Map<number, string>();
  map.sections.forEach((section, address) => {
    if (section.returnAddress !== 'frame' || section === map.sections[address - 1]) return;
    entries.set(address, section.name);
    if (jumpBitsOf(words[address - 1]) !== Bit.jump) machine.setBreakpoint(address);
  });
  return { jumps, ...followFrames(entries, machine, tree) };
}

function jumpBitsOf(word: number): number {
  return word >= Bit.compute ? word & Bit.jump : 0;
}

function jumpsIn(words: Uint16Array): number[] {
  return [...words.keys()].filter((address) => jumpBitsOf(words[address]) !== 0);
}

function followVm(functions: Iterable<string>, machine: Machine, tree: CallTree): Follower {
  const entryOf = (name: string): number =>
    (machine instanceof VmInterpreter ? machine.entryOf(name) : undefined) ?? -1;
  const entries = new Map([...functions].map((name) => [entryOf(name), name]));
  for (const pc of entries.keys()) machine.setBreakpoint(pc);
  return { jumps: [], ...followFrames(entries, machine, tree) };
}

/** For our own translations. */
function followCallSites({ sections, calls }: CodeMap, { words, labels }: Rom, tree: CallTree): Follower {
  const returnAddresses: number[] = [];
  const callees = Array.from(words, (_, address) => calls.get(address + 1)?.callee);
  const labelled = new Set(labels.values());
  // In recursion, a plain goto can lead to a label that is also the return address.
  const isGoto = (from: number, to: number): boolean =>
    words[from - 1] === to && sections[from] === sections[to];
  const mayReturn = (from: number): boolean => {
    const to = words[from - 1];
    return to >= Bit.compute || labelled.has(from) || (calls.has(to) && !isGoto(from, to));
  };
  tree.enter(sections.at(0)?.name ?? BOOTSTRAP);
  return {
    jumps: jumpsIn(words).filter((from) => callees[from] !== undefined || mayReturn(from)),
    jumped(length, from, to) {
      tree.spend(length);
      const callee = callees[from];
      if (callee !== undefined && returnAddresses.length < HEAP) {
        returnAddresses.push(from + 1);
        tree.enter(callee);
      } else if (to === returnAddresses[returnAddresses.length - 1] && !isGoto(from, to)) {
        returnAddresses.pop();
        tree.leave();
      }
    },
    paused: (length) => tree.spend(length),
  };
}

/**
 * For any code that has the book's frames: a call raises LCL, and a return lowers it. A function that can be entered
 * without a jump needs a breakpoint.
 */
function followFrames(
  entries: ReadonlyMap<number, string>,
  machine: Machine,
  tree: CallTree,
): Omit<Follower, 'jumps'> {
  const open = [{ name: entries.get(machine.pc) ?? TOP_LEVEL, frame: machine.ram[Pointer.LCL] }];
  tree.enter(open[0].name);
  // Code outside functions may have its locals above the stack.
  const hasReturned = (frame: number): boolean => {
    const top = open[open.length - 1].frame;
    return open.length > 1 && (frame < top || (frame !== top && frame === open[0].frame));
  };
  const arrive = (length: number, pc: number, frame: number): void => {
    tree.spend(length);
    for (; hasReturned(frame); open.pop()) tree.leave();
    const caller = open[open.length - 1];
    // A bootstrap may jump to its function, with no frame.
    const name = frame > caller.frame || caller.name === TOP_LEVEL ? entries.get(pc) : undefined;
    if (name === undefined) return;
    open.push({ name, frame });
    tree.enter(name);
  };
  return {
    jumped: (length, _, to, lcl) => arrive(length, to, lcl),
    paused: (length, pc, lcl) => (entries.has(pc) ? arrive(length, pc, lcl) : tree.spend(length)),
  };
}

/** For code with no frames to go by. Each time that a section's first instruction runs counts as a call. */
function followSections(sections: readonly Section[], tree: CallTree): Omit<Follower, 'jumps'> {
  const sectionEnds = new Int32Array(sections.length);
  for (let address = sections.length - 1; address >= 0; address--)
    sectionEnds[address] =
      sections[address] === sections[address + 1] ? sectionEnds[address + 1] : address + 1;
  let current: Section | undefined;
  const runUpTo = (length: number, end: number): void => {
    for (let address = end - length; address < end; address = sectionEnds[address]) {
      const section = sections[address];
      const isFirst = address === 0 || section !== sections[address - 1];
      if (isFirst || section !== current) {
        tree.leave();
        tree.enter((current = section).name, isFirst);
      }
      tree.spend(Math.min(end, sectionEnds[address]) - address);
    }
  };
  return { jumped: (length, from) => runUpTo(length, from + 1), paused: runUpTo };
}
