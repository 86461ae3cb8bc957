import { chipsIn, type Circuit, elaborate } from '@n2t/hardware';
import { fail, type Outcome, Report } from '@n2t/source';
import { type ChipOptions, readChip } from './chips';
import { extensionOf } from './paths';
import { readSource } from './read';

export interface ComputerCircuit {
  readonly circuit: Circuit;
  /** The paths of its chips. */
  readonly inputs: readonly string[];
}

/** Builds a chip for a long run, which is worth the time that it takes to prove its parts. */
export function readComputer(path: string, options: ChipOptions): Outcome<ComputerCircuit> {
  if (extensionOf(path) !== '.hdl') fail(path, 'a computer is an .hdl file, such as Computer.hdl');
  const report = new Report();
  const chip = report.take(readChip(readSource(path), options));
  const circuit = chip && report.take(elaborate(chip, { prove: true }));
  const inputs = (chip ? chipsIn(chip) : []).flatMap((each) =>
    each.kind === 'composite' ? each.file.path : [],
  );
  return report.finish(circuit && { circuit, inputs });
}
