// Writes a netlist's clock cycle as a loop in WebAssembly, with a local for each node.
import * as wasm from '@n2t/wasm';
import { type Netlist, type Node, Op, WORD_MASK } from '../circuit/netlist';

/** WebAssembly allows 50,000 locals, and each register takes two. */
export const MOST_COMPILED_NODES = 20_000;

/** The memory has four bytes for each node's value, four for the cycles that were left undone, and then the words. */
export interface Layout {
  readonly wordsAt: number;
  /** For each memory of the netlist. */
  readonly firstWords: readonly number[];
}

export type Cycles = (count: number) => void;

const LEFT = 0;

export function compileCycles(
  netlist: Netlist,
  layout: Layout,
  memory: WebAssembly.Memory,
  stopWhen?: Node,
): Cycles {
  const { registers, memories, size } = netlist;
  const localOf = (node: Node): number => 1 + node;
  const get = (node: Node): wasm.Code =>
    netlist.opOf(node) === Op.Constant ? netlist.bitsOf(node) : wasm.get(localOf(node));
  const offsetOf = (index: number): number => layout.wordsAt + 2 * layout.firstWords[index];

  const codeFor = (node: Node): wasm.Code => {
    const [a, b, c] = netlist.operandsOf(node);
    switch (netlist.opOf(node)) {
      case Op.Read:
        return wasm.and(wasm.load16(wasm.shiftLeft(get(a), 1), offsetOf(b)), WORD_MASK);
      case Op.And:
        return wasm.and(get(a), get(b));
      case Op.Or:
        return wasm.or(get(a), get(b));
      case Op.Xor:
        return wasm.xor(get(a), get(b));
      case Op.Add:
        return wasm.and(wasm.add(get(a), get(b)), WORD_MASK);
      case Op.ShiftLeft:
        return wasm.shiftLeft(get(a), b);
      case Op.ShiftRight:
        return wasm.shiftRight(get(a), b);
      case Op.IsZero:
        return wasm.equal(get(a), 0);
      case Op.Select:
        return wasm.xor(get(c), wasm.and(wasm.xor(get(b), get(c)), wasm.sub(0, get(a))));
      default:
        return wasm.load32(0, 4 * node);
    }
  };
  const assignAll = (isWanted: (op: Op) => boolean): wasm.Code =>
    Array.from(
      { length: size },
      (_, node) => isWanted(netlist.opOf(node)) && wasm.set(localOf(node), codeFor(node)),
    );
  const writes = memories.map(({ read, write }, index) => {
    const [address] = netlist.operandsOf(read);
    return write
      ? wasm.when(
          get(write.load),
          wasm.store16(wasm.shiftLeft(get(address), 1), get(write.value), offsetOf(index)),
        )
      : false;
  });

  // The engine's own compiler drops the nodes that nothing here needs.
  const body = [
    assignAll((op) => op === Op.Input || op === Op.State),
    wasm.block(
      'done',
      wasm.loop(
        'cycle',
        wasm.gotoIf('done', wasm.equal(wasm.get(LEFT), 0)),
        assignAll((op) => op >= Op.Read),
        stopWhen !== undefined && wasm.gotoIf('done', get(stopWhen)),
        writes,
        // One register's next value may be another's present one.
        registers.map(({ next }, index) => wasm.set(localOf(size + index), get(next))),
        registers.map(({ state }, index) => wasm.set(localOf(state), wasm.get(localOf(size + index)))),
        wasm.increase(LEFT, -1),
        wasm.goto('cycle'),
      ),
    ),
    registers.map(({ state }) => wasm.store32(0, get(state), 4 * state)),
    wasm.store32(0, wasm.get(LEFT), 4 * size),
  ];
  return wasm.instantiateFunction(wasm.compileFunction(1, localOf(size + registers.length), body), memory);
}
