import { existsSync, lstatSync, readFileSync, realpathSync } from 'node:fs';
import { basename, dirname, isAbsolute, join, relative, resolve, sep } from 'node:path';
import type { Circuit } from '@n2t/hardware';
import { fail, type Report, SourceFile, type Span } from '@n2t/source';
import type { HackProgram } from '@n2t/toolchain';
import { type ChipOptions, extensionOf, isFile, isFolder, isSameFile, readSource } from '@n2t/toolchain/node';
import type { VmProgram } from '@n2t/vm';
import { type ScriptHost, TimedOut } from '../script/execute';
import { ChipUnderTest, impliedChip } from './chip-under-test';
import { findFile } from './find-file';
import { type WorkOptions, WorkUnderTest } from './work-under-test';

export interface HostOptions extends WorkOptions, ChipOptions {
  /** In seconds. */
  readonly timeout: number;
}

const INPUT_EXTENSIONS = ['.tst', '.cmp', '.vm', '.asm', '.hack', '.jack', '.java', '.hdl'];

/** A script's surroundings on disk: names are relative to its folder. */
export class FolderHost implements ScriptHost {
  readonly work: WorkUnderTest;
  readonly chip: ChipUnderTest;
  private readonly folder: string;
  private readonly inputs: string[];
  private readonly deadline: number;

  /** @param report takes the warnings and notes. */
  constructor(
    private readonly scriptPath: string,
    private readonly options: HostOptions,
    report: Report,
  ) {
    this.folder = dirname(scriptPath);
    this.work = new WorkUnderTest(scriptPath, options, report);
    this.chip = new ChipUnderTest(this.work, options, report);
    this.inputs = [scriptPath];
    this.deadline = Date.now() + options.timeout * 1000;
  }

  read(name: string, command: Span): SourceFile {
    const path = this.find(name, command);
    if (!isFile(path)) fail(command, `there is no file ${path}`);
    this.inputs.push(path);
    const file = readSource(path);
    if (this.options.official) refuseByteOrderMark(path);
    return file;
  }

  loadRom(name: string, command: Span, isForWebIde = false): HackProgram {
    const path = this.find(name, command);
    if (!['.asm', '.hack'].includes(extensionOf(path)))
      fail(command, 'the CPU emulator loads an .asm or a .hack file');
    if (!existsSync(path)) return this.work.romFor(path, command);
    const file = this.read(name, command);
    const isTrimmed = isForWebIde && file.extension === '.hack';
    return this.work.romIn(isTrimmed ? new SourceFile(file.path, file.text.trimStart()) : file, command);
  }

  loadVm(name: string | undefined, command: Span): VmProgram {
    if (name === undefined) return this.work.vmProgramIn([this.folder], command);
    const names = new Set([name.replace(/\.vm$/i, '.jack'), name]);
    const paths = [...names].map((each) => this.find(each, command)).filter(existsSync);
    if (paths.length === 0) fail(command, `there is no file ${join(this.folder, name)}`);
    return this.work.vmProgramIn(paths, command);
  }

  loadChip(name: string | undefined, command: Span): Circuit {
    const stem = basename(this.scriptPath).replace(/\.[^.]*$/, '');
    return this.chip.circuitAt(this.find(name ?? impliedChip(this.folder, stem), command), command);
  }

  has(name: string): boolean {
    return isFile(findFile(this.folder, name));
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
    if (Date.now() <= this.deadline) return;
    const message = `timed out after ${this.options.timeout} s`;
    throw new TimedOut([{ severity: 'error', at: command, message, help: 'allow more with --timeout' }]);
  }

  private find(name: string, command: Span): string {
    const path = findFile(this.folder, name);
    if (this.options.official && existsSync(path) && !existsSync(resolve(this.folder, name))) {
      fail(command, `on this system the Java suite does not take ${basename(path)} for ${name}`, {
        help: 'rename the file',
      });
    }
    return path;
  }
}

/** The mark is gone from a `SourceFile`, so the file is read again. */
export function refuseByteOrderMark(path: string): void {
  if (readFileSync(path, 'utf8').startsWith('\uFEFF'))
    fail(path, 'the Java suite refuses a byte-order mark', { help: 'save the file as UTF-8 without one' });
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
