// The values of a chip's pins over time, as a Value Change Dump, which GTKWave opens.
import type { Simulator } from './simulator';

export const MAX_WAVE_CHARACTERS = 64 * 2 ** 20;

export class Waves {
  private readonly lines: string[];
  private readonly signals: {
    readonly code: string;
    readonly width: number;
    read(): number;
    shown?: number;
  }[];
  private moment = 0;
  private size = 0;

  constructor(simulator: Simulator) {
    const { chip, pins } = simulator.circuit;
    const named = [...pins].map(([name, node]) => ({
      name,
      width: chip.wires.get(name)?.length ?? 1,
      read: () => simulator.valueOf(node),
    }));
    const all = [{ name: '_clock', width: 1, read: () => Number(simulator.isClockUp) }, ...named];
    this.signals = all.map((signal, index) => ({ ...signal, code: `n${index}` }));
    this.lines = [
      '$timescale 1 ns $end',
      `$scope module ${chip.name} $end`,
      ...all.map(
        ({ name, width }, index) =>
          `$var wire ${width} n${index} ${name}${width > 1 ? ` [${width - 1}:0]` : ''} $end`,
      ),
      '$upscope $end',
      '$enddefinitions $end',
    ];
    this.record();
  }

  get isFull(): boolean {
    return this.size > MAX_WAVE_CHARACTERS;
  }

  /** Each call is one unit of time. */
  record(): void {
    this.add(`#${this.moment++}`);
    for (const signal of this.signals) {
      const value = signal.read();
      if (value !== signal.shown)
        this.add(signal.width > 1 ? `b${value.toString(2)} ${signal.code}` : `${value}${signal.code}`);
      signal.shown = value;
    }
  }

  print(): string {
    return `${this.lines.join('\n')}\n#${this.moment}\n`;
  }

  private add(line: string): void {
    this.size += line.length + 1;
    this.lines.push(line);
  }
}
