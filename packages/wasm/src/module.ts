import { I32, Wasm, Writer } from './writer';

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
const PAGE = 0x10000;

/** Every function of a module takes this many 32-bit numbers, and returns nothing. */
interface ModuleShape {
  readonly parameters: number;
  /** It imports `machine.table` as well as `machine.memory`. */
  readonly hasTable?: boolean;
}

/** Each function is exported by its number. */
export function encodeModule(
  bodies: readonly Uint8Array[],
  { parameters, hasTable }: ModuleShape,
): Uint8Array<ArrayBuffer> {
  const module = new Writer().raw(HEADER);
  const section = (id: Section, count: number, writeEntry: (out: Writer, index: number) => void): void => {
    const out = new Writer().unsigned(count);
    for (let index = 0; index < count; index++) writeEntry(out, index);
    module.unsigned(id).sized(out.bytes);
  };
  section(Section.Type, 1, (out) =>
    out.raw([FUNCTION_TYPE]).sized(Array<number>(parameters).fill(I32)).sized([]),
  );
  section(Section.Import, hasTable ? 2 : 1, (out, index) => {
    if (index === 0) out.name('machine').name('memory').raw([Kind.memory, 0, 1]);
    else out.name('machine').name('table').raw([Kind.table, FUNCTION_REFERENCE, 0, 1]);
  });
  section(Section.Function, bodies.length, (out) => out.unsigned(0));
  section(Section.Export, bodies.length, (out, index) =>
    out.name(String(index)).raw([Kind.function]).unsigned(index),
  );
  section(Section.Code, bodies.length, (out, index) => out.sized(bodies[index]));
  return module.bytes;
}

let supported: boolean | undefined;

/** Whether there is WebAssembly with tail calls, and this realm or page is allowed to compile it. */
function canCompile(): boolean {
  if (supported === undefined) {
    const body = new Writer().unsigned(0).with(Wasm.ReturnCall, 0).op(Wasm.End);
    try {
      supported =
        new WebAssembly.Module(encodeModule([body.bytes], { parameters: 0 })) instanceof WebAssembly.Module;
    } catch {
      supported = false;
    }
  }
  return supported;
}

/** There is none where code could not be compiled to use it. */
export function allocateMemory(bytes: number): WebAssembly.Memory | undefined {
  if (!canCompile()) return undefined;
  const pages = Math.ceil(bytes / PAGE);
  try {
    return new WebAssembly.Memory({ initial: pages, maximum: pages });
  } catch {
    // It reserves gigabytes of address space, which `ulimit -v` can refuse.
    return undefined;
  }
}
