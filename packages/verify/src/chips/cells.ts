// Proves a chip that is a memory. At each address, each bit of `out` must be one stored bit that no other address
// shows, `load` must put `in` there, and every other stored bit must stay as it is.
import { type Bdd, blast, Diagrams, FALSE, maskOf, type Memory, type Node, TRUE } from '@n2t/hardware';
import type { Attempt, Bench, Trial } from './bench';
import {
  attempt,
  BITS,
  differenceOf,
  failureOf,
  judgedIn,
  SLOTS,
  UNPROVED,
  variableFor,
  type Word,
  wordOf,
} from './symbols';

/** The places of a memory's inputs in a step. Only the Memory chip has the last. */
export enum Place {
  In,
  Load,
  Address,
  Key,
}

/** The chip's functions, once some bits of the address are known. */
interface View {
  readonly out: Word;
  /** For each stored bit that is in reach. */
  readonly next: Word;
  /** For each store, the word that is in reach. A register has only one. */
  readonly addresses: readonly Word[];
}

/**
 * The first probe is `out`, and the others are proved as they stand.
 * @param model the specification's memory, which is no part of the chip.
 * @param size how many words can be written. The keyboard, if there is one, comes straight after them.
 */
export function proveCells(bench: Bench, model: Memory, size: number): Attempt {
  const { netlist } = bench.circuit;
  const memories = netlist.memories.filter((memory) => memory !== model);
  if (bench.inputs.length + memories.length + netlist.registers.length > SLOTS) return UNPROVED;
  return attempt(() => prove(bench, memories, size));
}

function prove(bench: Bench, memories: readonly Memory[], size: number): Attempt {
  const { circuit, inputs, probes } = bench;
  const { netlist } = circuit;
  const { node: addressNode, width } = inputs[Place.Address];
  const stores = [...memories.map(({ read }) => read), ...netlist.registers.map(({ state }) => state)];
  const diagrams = new Diagrams();
  const given = new Map<Node, Word>();
  // The address has the first variables, so that they can be given values one by one.
  for (const node of new Set([addressNode, ...inputs.map((input) => input.node), ...stores])) {
    const isControl = node === addressNode || node === inputs[Place.Load].node;
    const variable = (bit: number): Bdd => diagrams.variable(variableFor(given.size, bit, isControl));
    given.set(
      node,
      BITS.map((bit) => ((netlist.bitsOf(node) >> bit) & 1 ? variable(bit) : FALSE)),
    );
  }
  const words = blast(netlist, diagrams, given);
  const word = (node: Node): Word => wordOf(words, node);
  const isJudged = judgedIn(diagrams, words, bench.isOpen);
  if (probes.slice(1).some((probe) => failureOf(diagrams, words, probe, isJudged) !== FALSE)) return UNPROVED;

  const [value, [load], , key = []] = inputs.map(({ node }) => word(node));
  const stored = stores.flatMap(word);
  const indexes = new Map(stored.flatMap((bit, index) => (bit === FALSE ? [] : [[bit, index] as const])));
  const written = stored.map((bit) => value.map((each) => diagrams.select(load, each, bit)));
  /** For each stored bit of each word of each store, whether an address shows it. */
  const isShown = stored.map((_, index) => new Uint8Array(memories.at(index >> 4)?.words ?? 1));

  let suspect: Trial | undefined;
  /** Notes the inputs under which a stored bit goes astray, since trials are unlikely to hit on them. */
  const agree = (address: number, first: Word, second: Word, condition: Bdd): boolean => {
    const difference = differenceOf(diagrams, first, second, condition);
    if (difference === FALSE) return true;
    const set = new Set(diagrams.witnessOf(difference).map((variable) => diagrams.variable(variable)));
    const step = inputs.map(({ node }) => constantOf(word(node).map((bit) => Number(set.has(bit)))) ?? 0);
    const write = step.with(Place.Address, address);
    const reads = Array.from({ length: size }, (_, at) => step.with(Place.Load, 0).with(Place.Address, at));
    const fill = step
      .with(Place.In, maskOf(BITS.length))
      .with(Place.Load, 1)
      .with(Place.Address, Math.min(address, size - 1));
    suspect = [write, ...reads, fill, write, ...reads];
    return false;
  };

  const holdsAt = (address: number, { out, next, addresses }: View): boolean => {
    if (address >= size)
      return (
        (address > size || out.every((bit, at) => bit === key[at])) &&
        agree(address, next, stored, diagrams.not(load))
      );
    const wanted = [...stored];
    for (const [at, bit] of out.entries()) {
      const index = indexes.get(bit);
      const place = index === undefined ? undefined : constantOf(addresses.at(index >> 4) ?? []);
      if (index === undefined || place === undefined || isShown[index][place]++ > 0) return false;
      wanted[index] = written[index][at];
    }
    return agree(address, next, wanted, TRUE);
  };

  const holdsFrom = (bit: number, address: number, view: View): boolean =>
    bit === width
      ? holdsAt(address, view)
      : [0, 1].every((side) => {
          const variable = variableFor(0, bit, true);
          const narrow = (bits: Word): Word => bits.map((each) => diagrams.given(each, variable, side === 1));
          const { out, next, addresses } = view;
          const narrowed = { out: narrow(out), next: narrow(next), addresses: addresses.map(narrow) };
          return holdsFrom(bit + 1, address | (side << bit), narrowed);
        });

  const nextOf = ({ read, write }: Memory): Word =>
    word(read).map((old, bit) =>
      write ? diagrams.select(word(write.load)[0], word(write.value)[bit], old) : old,
    );
  const isProved = holdsFrom(0, 0, {
    out: word(probes[0].actual),
    next: [...memories.flatMap(nextOf), ...netlist.registers.flatMap(({ next }) => word(next))],
    addresses: memories.map(({ read }) => word(netlist.operandsOf(read)[0])),
  });
  return { isProved, suspect };
}

function constantOf(word: Word): number | undefined {
  return word.some((bit) => bit > 1) ? undefined : word.reduce((sum, bit, at) => sum | (bit << at), 0);
}
