// Loads the chip that a script tests, and keeps account of whose work it is.
import { existsSync } from 'node:fs';
import { basename } from 'node:path';
import { BUILT_INS, chipsIn, type Circuit, type Composite, describePin, elaborate } from '@n2t/hardware';
import { type Diagnostic, fail, type Report, SourceFile, type Span, unwrap } from '@n2t/source';
import { type ChipOptions, filesIn, foldName, readChip, readSource } from '@n2t/toolchain/node';
import { quoted } from './shell-words';
import { NotWrittenYet, type WorkUnderTest } from './work-under-test';

export class ChipUnderTest {
  /** What is said only if the script fails, since each part has a script of its own. */
  readonly hints: Diagnostic[] = [];

  constructor(
    private readonly work: WorkUnderTest,
    private readonly options: ChipOptions & { readonly own?: boolean },
    private readonly report: Report,
  ) {}

  circuitAt(path: string, command: Span): Circuit {
    const { own, official } = this.options;
    const isMissing = !existsSync(path);
    const file = isMissing ? builtInFor(path, command) : readSource(path);
    const outcome = readChip(file, this.options);
    const chip = unwrap(outcome);

    if (chip.isBorrowed) {
      const reason = isMissing ? `there is no file ${path}` : `${file.name} says BUILTIN`;
      if (own)
        fail(isMissing ? command : chip.parts[0].span, reason, {
          help: 'build it from parts: with --own, the built-in does not stand in',
        });
      const message = `the built-in ${chip.name} stood in for ${isMissing ? 'the missing ' : ''}${file.name}`;
      this.work.standIn({ kind: 'chip', file: path, message });
    }
    if (chip.parts.length === 0 && own) fail(chip.span, `${chip.name} has no parts yet`);
    if (chip.parts.length === 0 && !official)
      throw new NotWrittenYet('the chip has no parts, so it is not written yet');

    const isOwn = ({ at }: Diagnostic): boolean => typeof at === 'object' && at.file === file;
    this.report.take({ diagnostics: outcome.diagnostics.filter(isOwn) });
    this.hints.push(
      ...outcome.diagnostics.filter((each) => !isOwn(each)),
      ...hintsFor(chip, isMissing, this.options),
    );
    return unwrap(elaborate(chip));
  }
}

/** The web IDE's scripts name no chip. `ComputerMax.tst` is for the one whose name is the longest start of its own. */
export function impliedChip(folder: string, scriptStem: string): string {
  const stems = filesIn(folder, '.hdl').map((path) => basename(path).slice(0, -'.hdl'.length));
  const wanted = BUILT_INS.has(scriptStem)
    ? []
    : stems.filter((stem) => foldName(scriptStem).startsWith(foldName(stem)));
  // Mux16.tst is not for Mux, nor is Or8Way.tst for Or.
  const whole = wanted.filter((stem) => !/^\d/.test(scriptStem.slice(stem.length)));
  return `${whole.sort((a, b) => b.length - a.length).at(0) ?? scriptStem}.hdl`;
}

/** The Java simulator takes the built-in without a word. */
function builtInFor(path: string, command: Span): SourceFile {
  const chip = BUILT_INS.get(new SourceFile(path, '').stem) ?? fail(command, `there is no file ${path}`);
  const declare = (keyword: string, pins: Composite['inputs']): string =>
    pins.length > 0 ? `${keyword} ${pins.map(describePin).join(', ')};` : '';
  return new SourceFile(
    path,
    `CHIP ${chip.name} { ${declare('IN', chip.inputs)} ${declare('OUT', chip.outputs)} BUILTIN ${chip.name}; }`,
  );
}

function hintsFor(top: Composite, isMissing: boolean, { chips = [] }: ChipOptions): Diagnostic[] {
  const unwritten = chipsIn(top).flatMap((chip): Diagnostic[] =>
    chip.kind === 'composite' && chip !== top && chip.parts.length === 0
      ? [
          {
            severity: 'warning',
            at: chip.span,
            message: `${top.name} uses ${chip.name}, which has no parts yet, so its outputs are always 0`,
            help: `write it first, or move ${chip.file.name} away to use the built-in`,
          },
        ]
      : [],
  );
  const isOfCourse = BUILT_INS.has(top.name) || ['CPU', 'Memory', 'Computer'].includes(top.name);
  const canVerify = isOfCourse && !isMissing && !top.isBorrowed && unwritten.length === 0;
  const words = [top.file.path, ...chips.flatMap((folder) => ['--chips', folder])].map(quoted);
  return canVerify
    ? [{ severity: 'note', message: `to find the part that is wrong: n2t verify ${words.join(' ')}` }]
    : unwritten;
}
