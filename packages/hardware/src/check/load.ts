// Reads a chip and the chips of its parts, and reports all that is wrong with any of them.
import { didYouMean, type Outcome, Report, type SourceFile } from '@n2t/source';
import { BUILT_INS } from '../built-ins';
import type { Chip, Composite } from '../chip';
import { parseHdl } from '../hdl/parse';
import type { Name } from '../hdl/syntax';
import { refuseUnofficialChip } from './official';
import { wire } from './wiring';

const MAX_DEPTH = 200;

/** Where the user's own chips are. */
export interface ChipLibrary {
  /** The file of that name, without regard to case if none has it exactly. */
  find(name: string): SourceFile | undefined;
  /** For suggestions. */
  names(): readonly string[];
}

export interface LoadOptions {
  /** Refuse what the Java simulator refuses. */
  readonly official?: boolean;
}

export function loadChip(
  file: SourceFile,
  library: ChipLibrary,
  options: LoadOptions = {},
): Outcome<Composite> {
  const report = new Report();
  /** A chip with an error is there too, so that it is reported once. */
  const loaded = new Map<string, Composite | undefined>();
  const open: string[] = [];

  const read = (source: SourceFile): Composite | undefined => {
    const syntax = report.take(parseHdl(source));
    if (syntax && syntax.name.text !== source.stem)
      report.error(
        syntax.name.span,
        `the chip is named ${syntax.name.text}, but its file is ${source.name}`,
        {
          help: 'the two names must be the same, in the same case',
        },
      );
    open.push(source.stem);
    const chip = syntax && wire(syntax, source, partFor, report);
    open.pop();
    if (chip && options.official) refuseUnofficialChip(chip, report);
    loaded.set(source.stem, chip);
    return chip;
  };

  const partFor = ({ text, span }: Name): Chip | undefined => {
    if (open.includes(text)) {
      const circle = [...open.slice(open.indexOf(text)), text];
      return report.error(
        span,
        `${text} contains itself${circle.length > 2 ? `: ${circle.join(' uses ')}` : ''}`,
        {
          help:
            circle.length > 2
              ? 'build one of them from simpler chips'
              : 'a chip has to be built from simpler chips',
        },
      );
    }
    if (open.length === MAX_DEPTH)
      return report.error(span, `chips are nested deeper than the limit of ${MAX_DEPTH}`);
    if (loaded.has(text)) return loaded.get(text);
    const source = library.find(text);
    if (source?.stem === text) return read(source);
    const builtIn = BUILT_INS.get(text);
    if (builtIn && source)
      report.warn(span, `this is the built-in ${text}, because the name of ${source.name} differs in case`);
    if (builtIn) return builtIn;
    loaded.set(text, undefined);
    const known = [...library.names(), ...BUILT_INS.keys()].filter((name) => !open.includes(name));
    return report.error(span, `there is no chip named ${text}`, {
      notes: [`if it is your own, put ${text}.hdl in the same folder, or name its folder with --chips`],
      help: didYouMean(text, known),
    });
  };

  return report.finish(read(file));
}
