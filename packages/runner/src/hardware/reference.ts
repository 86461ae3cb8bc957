// The Hack computer of chapter 5, built into the same netlist as the user's, so that both are compiled as one loop.
import { Bit, MAX_CONSTANT } from '@n2t/hack';
import { BUILT_INS, type Netlist, type Node } from '@n2t/hardware';
import { ADDRESS_WIDTH, type Memory } from './parts';

const WORD = 16;

export interface Reference {
  readonly pc: Node;
  readonly a: Node;
  readonly d: Node;
  /** All that an address can reach, with the keyboard's word. */
  readonly ram: Memory;
  readonly address: Node;
  readonly out: Node;
  readonly readsM: Node;
  readonly writesM: Node;
}

/** @param instruction is the word of ROM at the user's PC, which serves for as long as the two PCs agree. */
export function addReference(net: Netlist, instruction: Node): Reference {
  const bit = (mask: number): Node => net.bit(instruction, Math.log2(mask));
  const computes = bit(Bit.compute);
  const asks = (mask: number): Node => net.and(computes, bit(mask));
  const [pc, a, d] = [ADDRESS_WIDTH, WORD, WORD].map((width) => net.register(width));
  const address = net.field(a.state, 0, ADDRESS_WIDTH);
  const ram = net.memory(MAX_CONSTANT + 1, address);

  const alu = BUILT_INS.get('ALU')?.behaviour;
  if (alu?.kind !== 'logic') throw new Error('there is no built-in ALU');
  const controls = [Bit.zeroX, Bit.notX, Bit.zeroY, Bit.notY, Bit.add, Bit.notOut].map(bit);
  const y = net.select(bit(Bit.readM), ram.read, a.state);
  const [out, isZero, isNegative] = alu.compute(net, [d.state, y, ...controls]);
  const holds = net.select(
    isNegative,
    bit(Bit.jumpIfNegative),
    net.select(isZero, bit(Bit.jumpIfZero), bit(Bit.jumpIfPositive)),
  );

  const following = net.field(net.add(pc.state, net.constant(1)), 0, ADDRESS_WIDTH);
  pc.next = net.select(net.and(computes, holds), address, following);
  a.next = net.select(computes, net.select(bit(Bit.writeA), out, a.state), instruction);
  d.next = net.select(asks(Bit.writeD), out, d.state);
  const writesM = asks(Bit.writeM);
  ram.write = { value: out, load: writesM };
  const readsM = net.and(asks(Bit.readM), net.not(bit(Bit.zeroY), 1));
  return { pc: pc.state, a: a.state, d: d.state, ram, address, out, readsM, writesM };
}
