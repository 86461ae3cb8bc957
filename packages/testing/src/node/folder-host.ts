import { existsSync, lstatSync, realpathSync, statSync } from 'node:fs';
import { basename, dirname, isAbsolute, join, relative, resolve, sep } from 'node:path';
import {
  type BuildOptions,
  buildRom,
  fail,
  type HackProgram,
  linkSources,
  type Outcome,
  type Report,
  type SourceFile,
  type Span,
  unwrap,
  type VmProgram,
} from '@n2t/toolchain';
import {
  extensionOf,
  filesIn,
  isFile,
  isFolder,
  isSameFile,
  namesIn,
  readProgram,
  readSource,
  SOURCE_EXTENSIONS,
} from '@n2t/toolchain/node';
import type { ScriptHost } from '../script/execute';

export interface HostOptions extends BuildOptions {
  /** In seconds. */
  readonly timeout: number;
  /** Only what is on disk may be loaded: someone else's translator is on trial. */
  readonly asFound?: boolean;
}

const INPUT_EXTENSIONS = ['.tst', '.cmp', '.vm', '.asm', '.hack', '.jack', '.java', '.hdl'];

/** A script's surroundings on disk: names are relative to its folder. */
export class FolderHost implements ScriptHost {
  /** The last program that was loaded as it is on disk. */
  loadedPath: string | undefined;
  private readonly folder: string;
  private readonly inputs: string[];
  private readonly deadline: number;

  /** @param report takes the warnings and notes. */
  constructor(
    scriptPath: string,
    private readonly options: HostOptions,
    private readonly report: Report,
  ) {
    this.folder = dirname(scriptPath);
    this.inputs = [scriptPath];
    this.deadline = Date.now() + options.timeout * 1000;
  }

  read(name: string, command: Span): SourceFile {
    const path = findFile(this.folder, name);
    if (!isFile(path)) fail(command, `there is no file ${path}`);
    this.inputs.push(path);
    return readSource(path);
  }

  loadRom(name: string, command: Span): HackProgram {
    const path = findFile(this.folder, name);
    if (!['.asm', '.hack'].includes(extensionOf(path)))
      fail(command, 'the CPU emulator loads an .asm or a .hack file');
    const sources = this.options.asFound || !existsSync(dirname(path)) ? [] : sourcesOf(path);
    if (!existsSync(path) && sources.length > 0) {
      // Scripts look at the pointers and the stack, so even source is built at -O1 unless told otherwise.
      return this.take(
        buildRom(sources.map(readSource), { ...this.options, level: this.options.level ?? 1 }),
      );
    }

    const file = this.read(name, command);
    this.loadedPath = path;
    const newer = sources.find((source) => statSync(source).mtimeMs > statSync(path).mtimeMs);
    if (newer) {
      this.report.warn(command, `${path} is older than ${newer}`, {
        help: 'make it again, or delete it to have it made in memory',
      });
    }
    return this.take(buildRom([file], this.options));
  }

  loadVm(name: string | undefined, command: Span): VmProgram {
    const source = name?.replace(/\.vm$/i, '.jack');
    const path =
      name === undefined || source === undefined
        ? this.folder
        : ([source, name].map((each) => findFile(this.folder, each)).find(existsSync) ??
          join(this.folder, name));
    if (!existsSync(path)) fail(command, `there is no file ${path}`);
    return this.take(
      linkSources(readProgram(path, SOURCE_EXTENSIONS), { ...this.options, level: 1, staticsBy: 'index' }),
    );
  }

  checkOutput(name: string, command: Span): void {
    const path = this.outputPath(name);
    const link =
      existsSync(dirname(path)) && isFolder(dirname(path)) && lstatSync(path, { throwIfNoEntry: false });
    if (
      isAbsolute(name) ||
      !isInside(realpathSync(this.folder), realLocation(path)) ||
      (link && link.isSymbolicLink())
    ) {
      fail(command, `the output file must be inside the script's folder, and ${name} is not`);
    }
    if (
      INPUT_EXTENSIONS.includes(extensionOf(path)) ||
      this.inputs.some((input) => isSameFile(input, path))
    ) {
      fail(command, `the output file ${name} could replace an input`, {
        help: 'give it a name that ends with .out',
      });
    }
    if (link && !link.isFile()) fail(command, `${name} is not a file`);
  }

  outputPath(name: string): string {
    return join(this.folder, name);
  }

  checkTime(command: Span): void {
    if (Date.now() > this.deadline)
      fail(command, `timed out after ${this.options.timeout} s`, { help: 'allow more with --timeout' });
  }

  private take<T>(outcome: Outcome<T>): T {
    const value = unwrap(outcome);
    this.report.take(outcome);
    return value;
  }
}

/** Scripts are written on systems that ignore case and compose accents differently, so a near name will do. */
export function findFile(folder: string, name: string): string {
  const path = isAbsolute(name) ? name : join(folder, name);
  if (existsSync(path) || !existsSync(dirname(path)) || !isFolder(dirname(path))) return path;
  const fold = (text: string): string => text.normalize().toLowerCase();
  const near = namesIn(dirname(path)).find((other) => fold(other) === fold(basename(path)));
  return near === undefined ? path : join(dirname(path), near);
}

/** What `X.hack` or `X.asm` is made from: `X.asm`; or `X.vm` if it stands for itself; or all the folder's sources. */
export function sourcesOf(path: string): string[] {
  const folder = dirname(path);
  const stem = basename(path).replace(/\.[^.]*$/, '');
  const assembly = findFile(folder, `${stem}.asm`);
  if (extensionOf(path) === '.hack' && isFile(assembly)) return [assembly];
  const single = findFile(folder, `${stem}.vm`);
  const standsAlone =
    isFile(single) &&
    filesIn(folder, '.jack').length === 0 &&
    basename(resolve(folder)) !== stem &&
    !isFile(findFile(folder, 'Sys.vm'));
  return standsAlone ? [single] : filesIn(folder, ...SOURCE_EXTENSIONS);
}

/** The folder or the `.vm` file that some assembly stands for, if there is one. */
export function vmCodeFor(path: string): string | undefined {
  if (extensionOf(path) !== '.asm') return undefined;
  const sources = sourcesOf(path).filter((source) => extensionOf(source) === '.vm');
  const standsAlone = sources.length < filesIn(dirname(path), '.vm').length;
  return sources.length === 0 || standsAlone ? sources.at(0) : dirname(path);
}

/** Where a path leads once links are followed, though its end may not exist yet. */
function realLocation(path: string): string {
  const absolute = resolve(path);
  return existsSync(absolute)
    ? realpathSync(absolute)
    : join(realLocation(dirname(absolute)), basename(absolute));
}

function isInside(folder: string, path: string): boolean {
  const way = relative(folder, path);
  return way !== '' && !isAbsolute(way) && way.split(sep)[0] !== '..';
}
