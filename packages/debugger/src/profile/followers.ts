// Three ways to tell calls and returns from other jumps, by how much is known of the program.
import { HEAP } from '@n2t/hack';
import type { Machine } from '@n2t/runner';
import type { Program } from '@n2t/toolchain';
import { BOOTSTRAP, type CodeMap, type Section, TOP_LEVEL } from '@n2t/translator';
import { Pointer, VmInterpreter } from '@n2t/vm';
import { codeMapOf } from '../code-map';
import type { CallTree } from './call-tree';

/** Is told of each run of `length` cycles from `start`, once it has been made. Only its last can be a jump. */
export type Follower = (start: number, length: number) => void;

export function followerFor(program: Program, machine: Machine, tree: CallTree): Follower {
  if (program.kind === 'vm') return followVm(program.vm.functions.keys(), machine, tree);
  const map = codeMapOf(program);
  if (program.mapCode) return followCallSites(map, program.rom.words, machine, tree);
  if (!map.sections.some(({ returnAddress }) => returnAddress === 'frame'))
    return followSections(map.sections, tree);
  const entries = new Map<number, string>();
  map.sections.forEach((section, address) => {
    if (section.returnAddress === 'frame' && section !== map.sections[address - 1])
      entries.set(address, section.name);
  });
  return followFrames(entries, machine, tree);
}

function followVm(functions: Iterable<string>, machine: Machine, tree: CallTree): Follower {
  const entryOf = (name: string): number =>
    (machine instanceof VmInterpreter ? machine.entryOf(name) : undefined) ?? -1;
  return followFrames(new Map([...functions].map((name) => [entryOf(name), name])), machine, tree);
}

/** For our own translations. */
function followCallSites(
  { sections, calls }: CodeMap,
  rom: Uint16Array,
  machine: Machine,
  tree: CallTree,
): Follower {
  const returnAddresses: number[] = [];
  const isCall = Uint8Array.from(rom, (_, address) => Number(calls.has(address + 1)));
  tree.enter(sections.at(0)?.name ?? BOOTSTRAP);
  return (start, length) => {
    tree.spend(length);
    const [last, { pc }] = [start + length - 1, machine];
    // In recursion, a plain goto can lead to a label that is also the return address.
    const isGoto = rom[last - 1] === pc && sections[last] === sections[pc];
    if (isCall[last] && returnAddresses.length < HEAP) {
      returnAddresses.push(last + 1);
      tree.enter(calls.get(last + 1)?.callee ?? '');
    } else if (pc === returnAddresses.at(-1) && !isGoto) {
      returnAddresses.pop();
      tree.leave();
    }
  };
}

/** For any code that has the book's frames: a call raises LCL, and a return lowers it. */
function followFrames(entries: ReadonlyMap<number, string>, machine: Machine, tree: CallTree): Follower {
  const { ram } = machine;
  const open = [{ name: entries.get(machine.pc) ?? TOP_LEVEL, frame: ram[Pointer.LCL] }];
  tree.enter(open[0].name);
  // Code outside functions may have its locals above the stack.
  const hasReturned = (frame: number): boolean => {
    const top = open[open.length - 1].frame;
    return open.length > 1 && (frame < top || (frame !== top && frame === open[0].frame));
  };
  // A function may be entered without a jump.
  for (const pc of entries.keys()) machine.setBreakpoint(pc);
  return (_, length) => {
    tree.spend(length);
    const frame = ram[Pointer.LCL];
    for (; hasReturned(frame); open.pop()) tree.leave();
    const [name, caller] = [entries.get(machine.pc), open[open.length - 1]];
    // A bootstrap may jump to its function, with no frame.
    if (name === undefined || (frame <= caller.frame && caller.name !== TOP_LEVEL)) return;
    open.push({ name, frame });
    tree.enter(name);
  };
}

/** For code with no frames to go by. Each time that a section's first instruction runs counts as a call. */
function followSections(sections: readonly Section[], tree: CallTree): Follower {
  let current: Section | undefined;
  return (start, length) => {
    for (let address = start; address < start + length; address++) {
      const section = sections[address];
      const isFirst = address === 0 || section !== sections[address - 1];
      if (isFirst || section !== current) {
        tree.leave();
        tree.enter((current = section).name, isFirst);
      }
      tree.spend(1);
    }
  };
}
