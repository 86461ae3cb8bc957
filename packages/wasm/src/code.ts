// WebAssembly as nested expressions with named labels, for code that is written by hand.
import { encodeModule } from './module';
import { I32, Wasm, Writer } from './writer';

/** A number is a constant, a list is a sequence, and `false` is nothing. `labels` are the open ones, the innermost last. */
export type Code = number | false | readonly Code[] | ((out: Writer, labels: readonly string[]) => void);

export function write(code: Code, out: Writer, labels: readonly string[] = []): void {
  if (typeof code === 'number') out.const(code);
  else if (typeof code === 'function') code(out, labels);
  else if (code) for (const part of code) write(part, out, labels);
}

const binary =
  (opcode: Wasm) =>
  (x: Code, y: Code): Code => [x, y, (out) => void out.op(opcode)];

export const add = binary(Wasm.Add);
export const sub = binary(Wasm.Sub);
export const and = binary(Wasm.And);
export const or = binary(Wasm.Or);
export const xor = binary(Wasm.Xor);
export const shiftLeft = binary(Wasm.Shl);
export const shiftRight = binary(Wasm.ShrS);
export const equal = binary(Wasm.Eq);
export const unequal = binary(Wasm.Ne);
export const less = binary(Wasm.LtS);
export const greater = binary(Wasm.GtS);
export const atMost = binary(Wasm.LeS);
export const atLeast = binary(Wasm.GeS);
export const above = binary(Wasm.GtU);

/** One unsigned comparison tests both ends. */
export const outside = (value: Code, first: number, last: number): Code =>
  above(sub(value, first), last - first);
export const asWord = (value: Code): Code => [value, (out) => void out.op(Wasm.Extend16S)];

export const get =
  (local: number): Code =>
  (out) =>
    void out.with(Wasm.Get, local);
export const set = (local: number, value: Code): Code => [value, (out) => void out.with(Wasm.Set, local)];
export const increase = (local: number, amount: Code): Code => set(local, add(get(local), amount));

const loading =
  (opcode: Wasm) =>
  (address: Code, offset = 0): Code => [address, (out) => void out.memory(opcode, offset)];
const storing =
  (opcode: Wasm) =>
  (address: Code, value: Code, offset = 0): Code => [
    address,
    value,
    (out) => void out.memory(opcode, offset),
  ];

export const load8 = loading(Wasm.Load8U);
export const load16 = loading(Wasm.Load16S);
export const load32 = loading(Wasm.Load);
export const store16 = storing(Wasm.Store16);
export const store32 = storing(Wasm.Store);

const construct =
  (opcode: Wasm.Block | Wasm.Loop | Wasm.If) =>
  (label: string, ...body: Code[]): Code =>
  (out, labels) => {
    write(body, out.open(opcode), [...labels, label]);
    out.op(Wasm.End);
  };

export const block = construct(Wasm.Block);
export const loop = construct(Wasm.Loop);
export const when = (condition: Code, ...body: Code[]): Code => [condition, construct(Wasm.If)('', ...body)];

const branching =
  (opcode: Wasm.Br | Wasm.BrIf, label: string): Code =>
  (out, labels) => {
    if (!labels.includes(label)) throw new Error(`no open block is named ${label}`);
    out.with(opcode, labels.length - 1 - labels.lastIndexOf(label));
  };

/** To the end of a block, or the start of a loop. */
export const goto = (label: string): Code => branching(Wasm.Br, label);
export const gotoIf = (label: string, condition: Code): Code => [condition, branching(Wasm.BrIf, label)];

/** Runs the case of that number, or else the first. Each case must end by going somewhere. */
export function choose(number: Code, cases: readonly Code[]): Code {
  return (out, labels) => {
    const open = [...labels, ...cases.map(() => '')];
    cases.forEach(() => out.open(Wasm.Block));
    write(number, out, open);
    out.with(Wasm.BrTable, cases.length);
    cases.forEach((_, index) => out.unsigned(index));
    out.unsigned(0);
    for (const code of cases) {
      open.pop();
      write(code, out.op(Wasm.End), open);
    }
  };
}

/** A module of one function, whose parameters are its first locals. */
export function compileFunction(parameters: number, locals: number, body: Code): WebAssembly.Module {
  const out = new Writer()
    .unsigned(1)
    .unsigned(locals - parameters)
    .op(I32);
  write(body, out, []);
  return new WebAssembly.Module(encodeModule([out.op(Wasm.End).bytes], { parameters }));
}

export function instantiateFunction(
  module: WebAssembly.Module,
  memory: WebAssembly.Memory,
): (...values: number[]) => void {
  return new WebAssembly.Instance(module, { machine: { memory } }).exports[0] as (
    ...values: number[]
  ) => void;
}
