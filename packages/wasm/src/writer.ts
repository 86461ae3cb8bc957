/** The WebAssembly opcodes that the machines use. */
export enum Wasm {
  Block = 0x02,
  Loop = 0x03,
  If = 0x04,
  End = 0x0b,
  Br = 0x0c,
  BrIf = 0x0d,
  BrTable = 0x0e,
  ReturnCall = 0x12,
  ReturnCallIndirect = 0x13,
  Select = 0x1b,
  Get = 0x20,
  Set = 0x21,
  Tee = 0x22,
  Load = 0x28,
  Load8U = 0x2d,
  Load16S = 0x2e,
  Load16U = 0x2f,
  Store = 0x36,
  Store16 = 0x3b,
  Const = 0x41,
  Eq = 0x46,
  Ne = 0x47,
  LtS = 0x48,
  LtU = 0x49,
  GtS = 0x4a,
  GtU = 0x4b,
  LeS = 0x4c,
  GeS = 0x4e,
  Add = 0x6a,
  Sub = 0x6b,
  And = 0x71,
  Or = 0x72,
  Xor = 0x73,
  Shl = 0x74,
  ShrS = 0x75,
  Extend16S = 0xc1,
}

export const I32 = 0x7f;
const NO_RESULT = 0x40;
const UNALIGNED = 0;

/** Writes WebAssembly's binary format. */
export class Writer {
  private buffer = new Uint8Array(1024);
  private length = 0;

  get bytes(): Uint8Array<ArrayBuffer> {
    return this.buffer.subarray(0, this.length);
  }

  op(byte: number): this {
    if (this.length === this.buffer.length) this.reserve(1);
    this.buffer[this.length++] = byte;
    return this;
  }

  /** An instruction with the index of a local, a label or a function. */
  with(opcode: Wasm, index: number): this {
    return this.op(opcode).unsigned(index);
  }

  open(opcode: Wasm.Block | Wasm.Loop | Wasm.If): this {
    return this.op(opcode).op(NO_RESULT);
  }

  memory(opcode: Wasm, offset: number): this {
    return this.op(opcode).op(UNALIGNED).unsigned(offset);
  }

  const(value: number): this {
    this.op(Wasm.Const);
    for (; value < -64 || value > 63; value >>= 7) this.op((value & 0x7f) | 0x80);
    return this.op(value & 0x7f);
  }

  unsigned(value: number): this {
    for (; value > 0x7f; value >>>= 7) this.op((value & 0x7f) | 0x80);
    return this.op(value);
  }

  raw(bytes: ArrayLike<number>): this {
    this.reserve(bytes.length);
    this.buffer.set(bytes, this.length);
    this.length += bytes.length;
    return this;
  }

  sized(bytes: ArrayLike<number>): this {
    return this.unsigned(bytes.length).raw(bytes);
  }

  name(text: string): this {
    return this.sized([...text].map((character) => character.charCodeAt(0)));
  }

  private reserve(count: number): void {
    if (this.length + count <= this.buffer.length) return;
    const larger = new Uint8Array(4 * (this.length + count));
    larger.set(this.buffer);
    this.buffer = larger;
  }
}
