import { encodeModule, Wasm, Writer } from '@n2t/wasm';
import { Layout } from '../layout';
import { Register } from '../state';

/** Every compiled function takes these, returns nothing, and ends by a tail call. */
export enum Parameter {
  A,
  D,
  Budget,
  /** Read only by the function that leaves for JavaScript. */
  Pc,
  Count,
}

export type Compiled = (a: number, d: number, budget: number, pc: number) => void;

/** The first function of each module, and the first slot of the table, stores the registers and returns. */
export const LEAVE = 0;

/** Gives the function that leaves, and then one for each body. */
export function instantiate(
  bodies: readonly Uint8Array[],
  memory: WebAssembly.Memory,
  table: WebAssembly.Table,
): Compiled[] {
  const bytes = encodeModule([leaveBody(), ...bodies], { parameters: Parameter.Count, hasTable: true });
  const { exports } = new WebAssembly.Instance(new WebAssembly.Module(bytes), { machine: { memory, table } });
  return Object.values(exports) as Compiled[];
}

function leaveBody(): Uint8Array {
  const out = new Writer().unsigned(0);
  const register = (index: Register): number => Layout.registers + 4 * index;
  out.const(0).with(Wasm.Get, Parameter.A).op(Wasm.Extend16S).memory(Wasm.Store, register(Register.A));
  out.const(0).with(Wasm.Get, Parameter.D).op(Wasm.Extend16S).memory(Wasm.Store, register(Register.D));
  out.const(0).with(Wasm.Get, Parameter.Pc).memory(Wasm.Store, register(Register.PC));
  out.const(0).with(Wasm.Get, Parameter.Budget).memory(Wasm.Store, Layout.budget);
  return out.op(Wasm.End).bytes;
}
