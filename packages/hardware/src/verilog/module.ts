// What a chip's module looks like from outside.
import { type Chip, Source } from '../chip';
import { Names } from './names';

export interface Module {
  readonly name: string;
  /** Its scope, in which the ports have their names already. */
  readonly names: Names;
  /** Ports that HDL leaves unsaid. A module has one only if something in it needs it. */
  readonly clock?: string;
  readonly key?: string;
  readonly inputs: readonly string[];
  readonly outputs: readonly string[];
}

export const KEY_WIDTH = 16;

export function moduleFor(chip: Chip, name: string, moduleOf: (part: Chip) => Module): Module {
  const names = new Names();
  const [inputs, outputs] = [chip.inputs, chip.outputs].map((pins) =>
    pins.map((pin) => names.claim(pin.name)),
  );
  const parts = chip.kind === 'composite' ? chip.parts : [];
  const kind = chip.kind === 'built-in' ? chip.behaviour.kind : undefined;
  const isClocked =
    kind === 'register' ||
    (kind === 'memory' && inputs.length > 1) ||
    parts.some((part) => moduleOf(part.chip).clock !== undefined || part.inputs.includes(Source.Clock));
  const hasKey = kind === 'keyboard' || parts.some((part) => moduleOf(part.chip).key !== undefined);
  return {
    name,
    names,
    clock: isClocked ? names.claim('clk') : undefined,
    key: hasKey ? names.claim('key') : undefined,
    inputs,
    outputs,
  };
}

export function printModule(chip: Chip, module: Module, body: readonly string[]): string {
  const ports = [
    ...(module.clock ? [declare('input', 1, module.clock)] : []),
    ...(module.key ? [declare('input', KEY_WIDTH, module.key)] : []),
    ...chip.inputs.map(({ width }, at) => declare('input', width, module.inputs[at])),
    ...chip.outputs.map(({ width }, at) => declare('output', width, module.outputs[at])),
  ];
  return [
    `module ${module.name} (`,
    ...ports.map((port, at) => `  ${port}${at < ports.length - 1 ? ',' : ''}`),
    ');',
    ...body.map((line) => `  ${line}`),
    'endmodule\n',
  ].join('\n');
}

export function declare(kind: string, width: number, name: string): string {
  return `${kind} ${width > 1 ? `[${width - 1}:0] ` : ''}${name}`;
}

/** `count` bits of a signal, from bit `low` on. */
export function slice(name: string, width: number, low: number, count: number): string {
  return count === width ? name : `${name}[${count > 1 ? `${low + count - 1}:` : ''}${low}]`;
}

/** The highest piece comes first. */
export function join(pieces: readonly string[]): string {
  return pieces.length === 1 ? pieces[0] : `{${pieces.join(', ')}}`;
}
