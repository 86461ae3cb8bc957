// A circuit as operations on words. A node comes after those that it reads, and holds up to 16 bits, unsigned.

export type Node = number;

export enum Op {
  /** `a` is the value. */
  Constant,
  /** Set from outside. */
  Input,
  /** The output of a register. */
  State,
  /** The word of memory number `b` at address `a`. */
  Read,
  And,
  Or,
  Xor,
  /** It wraps at 16 bits. */
  Add,
  /** `b` is the number of places. */
  ShiftLeft,
  ShiftRight,
  IsZero,
  /** `b` if the bit `a` is 1, and otherwise `c`. */
  Select,
}

export interface Register {
  readonly state: Node;
  next: Node;
}

export interface Memory {
  readonly words: number;
  /** The node that reads it. Its `a` is the address for writing too. */
  readonly read: Node;
  write?: { readonly value: Node; readonly load: Node };
}

export const WORD_MASK = 0xffff;
/** A node's fields: its operation, its three operands, and the bits that can be 1. */
export const FIELDS = 5;
/** More than there can be nodes, or than an operand can be. */
const KEY_BASE = 2 ** 24;

export function maskOf(width: number): number {
  return (1 << width) - 1;
}

/** Builds nodes. It folds constants, drops what does nothing, and makes each distinct node once. */
export class Netlist {
  /** `FIELDS` numbers for each node. */
  nodes = new Int32Array(64 * FIELDS);
  size = 0;
  readonly registers: Register[] = [];
  readonly memories: Memory[] = [];
  private readonly known = new Map<number, Node>();

  opOf(node: Node): Op {
    return this.nodes[node * FIELDS];
  }

  operandsOf(node: Node): [a: number, b: number, c: number] {
    const at = node * FIELDS;
    return [this.nodes[at + 1], this.nodes[at + 2], this.nodes[at + 3]];
  }

  /** Those of its operands that are nodes. */
  inputsOf(node: Node): Node[] {
    const op = this.opOf(node);
    const count = op < Op.Read ? 0 : op === Op.Select ? 3 : op >= Op.And && op <= Op.Add ? 2 : 1;
    return this.operandsOf(node).slice(0, count);
  }

  /** The bits that can be 1. */
  bitsOf(node: Node): number {
    return this.nodes[node * FIELDS + 4];
  }

  constant(value: number): Node {
    return this.shared(Op.Constant, value, 0, value);
  }

  input(width: number): Node {
    return this.append(Op.Input, 0, 0, 0, maskOf(width));
  }

  /** It keeps its value until it is given a `next`. */
  register(width: number): Register {
    const state = this.append(Op.State, 0, 0, 0, maskOf(width));
    return this.registers[this.registers.push({ state, next: state }) - 1];
  }

  memory(words: number, address: Node): Memory {
    const read = this.append(
      Op.Read,
      this.and(address, this.constant(words - 1)),
      this.memories.length,
      0,
      WORD_MASK,
    );
    return this.memories[this.memories.push({ words, read }) - 1];
  }

  and(x: Node, y: Node): Node {
    const [a, b] = this.ordered(x, y);
    const bits = this.bitsOf(a) & this.bitsOf(b);
    if (bits === 0 || this.isConstant(a)) return this.constant(bits);
    return a === b || (this.isConstant(b) && bits === this.bitsOf(a)) ? a : this.shared(Op.And, a, b, bits);
  }

  or(x: Node, y: Node): Node {
    const [a, b] = this.ordered(x, y);
    const bits = this.bitsOf(a) | this.bitsOf(b);
    if (this.isConstant(a) || (this.isConstant(b) && bits === this.bitsOf(b))) return this.constant(bits);
    return a === b || this.bitsOf(b) === 0 ? a : this.shared(Op.Or, a, b, bits);
  }

  xor(x: Node, y: Node): Node {
    const [a, b] = this.ordered(x, y);
    if (a === b || this.isConstant(a)) return this.constant(this.bitsOf(a) ^ this.bitsOf(b));
    if (this.bitsOf(b) === 0) return a;
    const [inner, other] = this.operandsOf(a);
    if (this.opOf(a) === Op.Xor && other === b) return inner;
    return this.shared(Op.Xor, a, b, this.bitsOf(a) | this.bitsOf(b));
  }

  not(value: Node, width: number): Node {
    return this.xor(value, this.constant(maskOf(width)));
  }

  add(x: Node, y: Node): Node {
    const [a, b] = this.ordered(x, y);
    const most = this.bitsOf(a) + this.bitsOf(b);
    if (this.isConstant(a)) return this.constant(most & WORD_MASK);
    return this.bitsOf(b) === 0 ? a : this.shared(Op.Add, a, b, maskOf(32 - Math.clz32(most)) & WORD_MASK);
  }

  /** `width` bits of a value from bit `from` on, moved so that they start at bit `to`. */
  field(value: Node, from: number, width: number, to = 0): Node {
    const kept = maskOf(width) << from;
    if (to > from) return this.shifted(Op.ShiftLeft, this.and(value, this.constant(kept)), to - from);
    return this.and(this.shifted(Op.ShiftRight, value, from - to), this.constant(kept >> (from - to)));
  }

  bit(value: Node, position: number): Node {
    return this.field(value, position, 1);
  }

  isZero(value: Node): Node {
    if (this.isConstant(value)) return this.constant(this.bitsOf(value) === 0 ? 1 : 0);
    return this.bitsOf(value) === 1 ? this.not(value, 1) : this.shared(Op.IsZero, value, 0, 1);
  }

  select(condition: Node, ifSet: Node, ifClear: Node): Node {
    if (this.isConstant(condition) || ifSet === ifClear)
      return this.bitsOf(condition) === 0 ? ifClear : ifSet;
    return this.append(Op.Select, condition, ifSet, ifClear, this.bitsOf(ifSet) | this.bitsOf(ifClear));
  }

  private shifted(op: Op.ShiftLeft | Op.ShiftRight, value: Node, places: number): Node {
    const bits = op === Op.ShiftLeft ? this.bitsOf(value) << places : this.bitsOf(value) >> places;
    if (bits === 0 || this.isConstant(value)) return this.constant(bits);
    return places === 0 ? value : this.shared(op, value, places, bits);
  }

  private isConstant(node: Node): boolean {
    return this.opOf(node) === Op.Constant;
  }

  /** A constant goes second, so the first is one only if both are. */
  private ordered(x: Node, y: Node): [Node, Node] {
    return this.isConstant(y) || (!this.isConstant(x) && x < y) ? [x, y] : [y, x];
  }

  private shared(op: Op, a: number, b: number, bits: number): Node {
    const key = (op * KEY_BASE + a) * KEY_BASE + b;
    let node = this.known.get(key);
    if (node === undefined) this.known.set(key, (node = this.append(op, a, b, 0, bits)));
    return node;
  }

  private append(op: Op, a: number, b: number, c: number, bits: number): Node {
    if (this.nodes.length === this.size * FIELDS) {
      const larger = new Int32Array(2 * this.nodes.length);
      larger.set(this.nodes);
      this.nodes = larger;
    }
    this.nodes.set([op, a, b, c, bits], this.size * FIELDS);
    return this.size++;
  }
}
