import { chipsIn, printVerilog } from '@n2t/hardware';
import { extensionOf, readChip, readSourceOfKind } from '@n2t/toolchain/node';
import type { Flags } from '../flags';
import { misuse } from '../outcome';
import { defaultOutput, writeOutput } from '../output';
import { take } from '../terminal';

const FOR_PROGRAMS = [
  'emit',
  'O',
  'os',
  'allow-undefined',
  'standard-math',
  'from',
  'bootstrap',
  'strict',
  'portable',
  'target',
  'layout',
] as const;

export function buildChip(path: string, flags: Flags<'build'>): void {
  const stray = FOR_PROGRAMS.find((name) => flags[name] !== undefined);
  if (stray) misuse(`${stray === 'O' ? '-' : '--'}${stray} is for building a program, not a chip`);
  const output = flags.output ?? defaultOutput(path, '.v');
  if (!['', '.v', '.sv'].includes(extensionOf(output)))
    misuse(`-o: a chip is written as Verilog, so expected a .v file, not ${output}`);
  const chip = take(readChip(readSourceOfKind(path, ['.hdl']), flags));
  const inputs = chipsIn(chip).flatMap((each) => (each.kind === 'composite' ? each.file.path : []));
  writeOutput(output, take(printVerilog(chip)), inputs);
}
