// Lays out RAM: statics from 16, then a frame for each procedure above those of all its callers, then the stack.
import { ENTRY_FUNCTION, STATIC_BASE } from '@n2t/vm';
import { callGraph } from '../analysis/call-graph';
import type { Block, Place } from '../ir/ir';
import type { Module } from '../ir/module';
import { targetOf, visitProcedure } from '../ir/walk';
import { assignSlots, type Slots } from './slots';

export interface Frame extends Slots {
  readonly base: number;
  /**
   * How it finds its way back: it never does; to its only caller; by the address in the word after its slots; or,
   * if it is recursive, by an address on the stack. Where D need not bring an address, it brings the first argument.
   */
  readonly returns: 'never' | 'directly' | 'by slot' | 'by stack';
}

export interface Layout {
  readonly frames: ReadonlyMap<string, Frame>;
  /** From a static's address in the VM to its address here. */
  readonly statics: ReadonlyMap<number, number>;
  readonly stackBase: number;
}

export function layOut(module: Module, weights: ReadonlyMap<Block, number>): Layout {
  const statics = new Map<number, number>();
  const noteStatic = (place: Place | undefined): void => {
    if (place?.segment === 'static' && !statics.has(place.index))
      statics.set(place.index, STATIC_BASE + statics.size);
  };
  for (const procedure of module.procedures.values()) {
    visitProcedure(procedure, (node) => node.kind === 'place' && noteStatic(node));
    for (const { statements } of procedure.blocks) statements.map(targetOf).forEach(noteStatic);
  }

  const { groups, callees, recursive } = callGraph(module);
  const sites = module.callSites();
  const frames = new Map<string, Frame>();
  const lowest = new Map<string, number>();
  let stackBase = STATIC_BASE + statics.size;
  for (const group of groups.toReversed()) {
    let top = group.reduce(
      (highest, name) => Math.max(highest, lowest.get(name) ?? 0),
      STATIC_BASE + statics.size,
    );
    for (const name of group) {
      const callCount = (sites.get(name)?.length ?? 0) + (name === ENTRY_FUNCTION ? 1 : 0);
      const returns = module.neverReturns.has(name)
        ? 'never'
        : recursive.has(name)
          ? 'by stack'
          : callCount === 1
            ? 'directly'
            : 'by slot';
      const slots = assignSlots(
        module.get(name),
        weights,
        ({ callee }) => recursive.has(name) && recursive.get(callee) === group,
      );
      frames.set(name, { ...slots, base: top, returns });
      top += slots.size + (returns === 'by slot' ? 1 : 0);
    }
    for (const name of group)
      for (const callee of callees.get(name) ?? [])
        lowest.set(callee, Math.max(lowest.get(callee) ?? 0, top));
    stackBase = Math.max(stackBase, top);
  }
  return { frames, statics, stackBase };
}

export function slotAt(address: number): Place {
  return { kind: 'place', segment: 'slot', index: address, anywhere: false };
}
