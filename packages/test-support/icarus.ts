import { execFileSync, spawnSync } from 'node:child_process';
import { folderWith } from './files';

const isInstalled = spawnSync('iverilog', ['-V']).status === 0;

/** With N2T_NATIVE set, a missing Icarus Verilog is a failure. */
export function describeWithIcarus(name, body) {
  if (isInstalled || process.env.N2T_NATIVE) return describe(name, body);
  process.stderr.write(`skipped: ${name}, for want of iverilog\n`);
  return describe.skip(name, body);
}

/** The lines that a module named `bench` prints. */
export function simulate(files, ...flags) {
  const options = { cwd: folderWith(files), encoding: 'utf8' };
  const sources = Object.keys(files).filter((name) => name.endsWith('.v'));
  execFileSync('iverilog', ['-g2005', '-s', 'bench', '-o', 'bench.out', ...flags, ...sources], options);
  return execFileSync('vvp', ['-n', 'bench.out'], options).trimEnd().split(/\r?\n/);
}
