// Lays out RAM: statics from 16, the common words, a frame for each procedure above those of all its callers, and
// then the stack.
import { ENTRY_FUNCTION, STATIC_BASE } from '@n2t/vm';
import { callGraph } from '../analysis/call-graph';
import type { Block, Invoke, Place } from '../ir/ir';
import type { Module } from '../ir/module';
import { targetOf, visitProcedure } from '../ir/walk';
import { memoise } from '../memoise';
import { READER_WORDS } from '../tables/packed-tables';
import { findCommonWords } from './common-words';
import { Webs } from './webs';

export interface Frame {
  /** By variable. */
  readonly addresses: readonly number[];
  /** The variables that must outlast each call that may come back to this procedure. */
  readonly saved: ReadonlyMap<Invoke, readonly number[]>;
  /**
   * How it finds its way back: it never does; to its only caller; by the address in `returnSlot`; or, if it is
   * recursive, by an address on the stack. Where D need not bring an address, it brings an argument.
   */
  readonly returns: 'never' | 'directly' | 'by slot' | 'by stack';
  readonly returnSlot: number;
  /** In words, without those that it has in common with others. */
  readonly size: number;
}

export interface Layout {
  readonly frames: ReadonlyMap<string, Frame>;
  /** From a static's address in the VM to its address here. */
  readonly statics: ReadonlyMap<number, number>;
  /** Where the reader of packed tables keeps its state. */
  readonly reader: number;
  readonly stackBase: number;
}

/** @param worthOf how much it matters to save an instruction in a block. */
export function layOut(module: Module, worthOf: (block: Block) => number): Layout {
  const { statics, hasPackedTables } = survey(module);
  const graph = callGraph(module);
  const { groups, callees, recursive } = graph;
  const mayReenter = (name: string, { callee }: Invoke): boolean =>
    recursive.has(name) && recursive.get(callee) === recursive.get(name);
  const websOf = memoise(
    (name: string) => new Webs(module.get(name), worthOf, (invoke) => mayReenter(name, invoke)),
  );
  const common = findCommonWords(module, graph, websOf, worthOf);

  const reader = STATIC_BASE + statics.size;
  const firstCommon = reader + (hasPackedTables ? READER_WORDS : 0);
  const firstFrame = firstCommon + new Set([...common.values()].flatMap((words) => [...words.values()])).size;
  const sites = module.callSites();
  const returnsOf = (name: string): Frame['returns'] => {
    if (module.neverReturns.has(name)) return 'never';
    if (recursive.has(name)) return 'by stack';
    return (sites.get(name)?.length ?? 0) + (name === ENTRY_FUNCTION ? 1 : 0) === 1 ? 'directly' : 'by slot';
  };

  const frames = new Map<string, Frame>();
  const lowest = new Map<string, number>();
  let stackBase = firstFrame;
  for (const group of groups.toReversed()) {
    let top = group.reduce((highest, name) => Math.max(highest, lowest.get(name) ?? 0), firstFrame);
    for (const name of group) {
      const [webs, words, returns] = [
        websOf(name),
        common.get(name) ?? new Map<number, number>(),
        returnsOf(name),
      ];
      const slots = webs.colour((web) => words.has(web));
      const addresses = slots.map((slot, variable) =>
        slot >= 0 ? top + slot : firstCommon + (words.get(webs.of(variable)) ?? 0),
      );
      const size = slots.reduce((most, slot) => Math.max(most, slot + 1), 0);
      const returnSlot = top + size;
      const saved = new Map([...webs.liveAcross].filter(([invoke]) => mayReenter(name, invoke)));
      frames.set(name, { addresses, saved, returns, returnSlot, size });
      top = returnSlot + (returns === 'by slot' ? 1 : 0);
    }
    for (const name of group)
      for (const callee of callees.get(name) ?? [])
        lowest.set(callee, Math.max(lowest.get(callee) ?? 0, top));
    stackBase = Math.max(stackBase, top);
  }
  return { frames, statics, reader, stackBase };
}

function survey(module: Module): { statics: Map<number, number>; hasPackedTables: boolean } {
  const statics = new Map<number, number>();
  const noteStatic = (place: Place | undefined): void => {
    if (place?.segment === 'static' && !statics.has(place.index))
      statics.set(place.index, STATIC_BASE + statics.size);
  };
  let hasPackedTables = false;
  for (const procedure of module.procedures.values()) {
    visitProcedure(procedure, (node) => {
      if (node.kind === 'place') noteStatic(node);
      hasPackedTables ||= node.kind === 'table' && node.widths !== undefined;
    });
    for (const { statements } of procedure.blocks) statements.map(targetOf).forEach(noteStatic);
  }
  return { statics, hasPackedTables };
}

export function slotAt(address: number): Place {
  return { kind: 'place', segment: 'slot', index: address, anywhere: false };
}
