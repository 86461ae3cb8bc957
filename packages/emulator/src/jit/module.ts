import { Layout, Register } from '../state';
import { I32, Wasm, Writer } from './wasm';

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

enum Section {
  Type = 1,
  Import = 2,
  Function = 3,
  Export = 7,
  Code = 10,
}

const HEADER = [0, 0x61, 0x73, 0x6d, 1, 0, 0, 0];
const FUNCTION_TYPE = 0x60;
const FUNCTION_REFERENCE = 0x70;
const Kind = { function: 0, table: 1, memory: 2 } as const;

/** Gives the function that leaves, and then one for each body. */
export function instantiate(
  bodies: readonly Uint8Array[],
  memory: WebAssembly.Memory,
  table: WebAssembly.Table,
): Compiled[] {
  const { exports } = new WebAssembly.Instance(new WebAssembly.Module(encodeModule(bodies)), {
    hack: { memory, table },
  });
  return Object.values(exports) as Compiled[];
}

let supported: boolean | undefined;

/** Whether there is WebAssembly with tail calls, and this realm or page is allowed to compile it. */
export function canCompile(): boolean {
  if (supported === undefined) {
    const body = new Writer()
      .unsigned(0)
      .const(0)
      .const(0)
      .const(0)
      .const(0)
      .with(Wasm.ReturnCall, LEAVE)
      .op(Wasm.End);
    try {
      supported = new WebAssembly.Module(encodeModule([body.bytes])) instanceof WebAssembly.Module;
    } catch {
      supported = false;
    }
  }
  return supported;
}

function encodeModule(regions: readonly Uint8Array[]): Uint8Array<ArrayBuffer> {
  const bodies = [leaveBody(), ...regions];
  const module = new Writer().raw(HEADER);
  const section = (id: Section, count: number, writeEntry: (out: Writer, index: number) => void): void => {
    const out = new Writer().unsigned(count);
    for (let index = 0; index < count; index++) writeEntry(out, index);
    module.unsigned(id).sized(out.bytes);
  };
  section(Section.Type, 1, (out) =>
    out.raw([FUNCTION_TYPE]).sized(Array<number>(Parameter.Count).fill(I32)).sized([]),
  );
  section(Section.Import, 2, (out, index) => {
    if (index === 0) out.name('hack').name('memory').raw([Kind.memory, 0, 1]);
    else out.name('hack').name('table').raw([Kind.table, FUNCTION_REFERENCE, 0, 1]);
  });
  section(Section.Function, bodies.length, (out) => out.unsigned(0));
  section(Section.Export, bodies.length, (out, index) =>
    out.name(String(index)).raw([Kind.function]).unsigned(index),
  );
  section(Section.Code, bodies.length, (out, index) => out.sized(bodies[index]));
  return module.bytes;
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
