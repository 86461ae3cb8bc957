// What must agree between the user's computer and the reference in every cycle.
import { MAX_CONSTANT } from '@n2t/hack';
import type { Netlist, Node } from '@n2t/hardware';
import type { ComputerParts, Region, Wire } from './parts';
import type { Reference } from './reference';

export type Signal = 'PC' | 'A' | 'D' | 'wire' | 'writeM' | 'addressM' | 'inM' | 'outM' | 'RAM';

export interface Check {
  readonly signal: Signal;
  readonly expected: Node;
  readonly actual: Node;
  /** It is not 0 when the check fails. */
  readonly fails: Node;
  /** Of the word of RAM that it is about. */
  readonly address?: Node;
  readonly wire?: Wire;
}

/** In each list, a cause comes before its effects. */
export interface Checks {
  /** On what the last instruction left in the registers. */
  readonly after: readonly Check[];
  /** On what the next instruction is about to do. */
  readonly during: readonly Check[];
}

export function addChecks(net: Netlist, parts: ComputerParts, reference: Reference): Checks {
  const { cpu, a, d } = parts;
  const { address, ram, readsM, writesM } = reference;
  const check = checker(net);
  return {
    after: [
      check('PC', reference.pc, cpu.pc),
      ...(a === undefined ? [] : [check('A', reference.a, a)]),
      ...(d === undefined ? [] : [check('D', reference.d, d)]),
    ],
    during: [
      ...parts.fetchWires.map((wire) => ({ ...check('wire', wire.from[1], wire.to[1]), wire })),
      check('writeM', writesM, cpu.writeM),
      check('addressM', address, cpu.addressM, net.or(readsM, writesM)),
      { ...check('inM', ram.read, cpu.inM, readsM), address },
      check('outM', reference.out, cpu.outM, writesM),
      ...parts.regions.flatMap((region) => checkWrites(net, region, reference)),
    ],
  };
}

function checker(net: Netlist): (signal: Signal, expected: Node, actual: Node, when?: Node) => Check {
  return (signal, expected, actual, when = net.constant(1)) => ({
    signal,
    expected,
    actual,
    fails: net.select(when, net.xor(expected, actual), net.constant(0)),
  });
}

/** A built-in memory is watched at its own pins, so a write that goes astray is caught as it is made. */
function checkWrites(net: Netlist, { start, end, memory }: Region, reference: Reference): Check[] {
  if (!memory?.write) return [];
  const check = checker(net);
  const { address, out, ram, writesM } = reference;
  const base = net.constant(start);
  const reached = net.or(base, net.inputsOf(memory.read)[0]);
  const isInRegion = net.isZero(
    net.xor(base, net.and(address, net.constant(MAX_CONSTANT - (end - start - 1)))),
  );
  const isMeant = net.and(writesM, net.isZero(net.xor(reached, address)));
  const left = net.select(memory.write.load, memory.write.value, memory.read);
  return [
    { ...check('RAM', net.select(isMeant, out, memory.read), left), address: reached },
    { ...check('RAM', out, ram.read, net.and(net.xor(writesM, isMeant), isInRegion)), address },
  ];
}
