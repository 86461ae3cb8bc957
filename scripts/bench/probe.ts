// One measurement in a process of its own: probe ENGINE cold|warm FILE.hack CYCLES. Prints milliseconds, PC, A and D.
import { readFileSync } from 'node:fs';
import { Computer } from '@n2t/emulator';
import { baselineFor } from './baseline';
import { median } from './measure';

const WARM_UP = 2000;
const MEASURED = 1000;

const [engine, temperature, path, cyclesText] = process.argv.slice(2);
const rom = Uint16Array.from(readFileSync(path, 'utf8').trim().split('\n'), (line) => parseInt(line, 2));

function runnerFor(): (cycles: number) => number[] {
  if (engine === 'baseline') return baselineFor(rom);
  const computer = new Computer(rom, { engine: engine === 'jit' ? 'jit' : 'interpreter' });
  return (cycles) => {
    computer.ram.fill(0);
    computer.registers.fill(0);
    computer.run(cycles);
    return [...computer.registers];
  };
}

const start = performance.now();
const run = runnerFor();
const registers = run(Number(cyclesText));
let times = [performance.now() - start];
if (temperature === 'warm') {
  while (performance.now() - start < WARM_UP) run(Number(cyclesText));
  times = [];
  for (const from = performance.now(); performance.now() - from < MEASURED;) {
    const before = performance.now();
    run(Number(cyclesText));
    times.push(performance.now() - before);
  }
}
console.log(median(times), ...registers);
