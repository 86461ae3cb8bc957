// Runs a tool on a copy of its input, so that it overwrites nothing, and no older output can pass for its own.
import { copyFileSync, mkdirSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, join } from 'node:path';
import { InputError, type SourceFile } from '@n2t/source';
import { attempt, isFile, namesIn, readSource, statOf } from '@n2t/toolchain/node';
import { findFile } from '../find-file';
import { failureOf, runTool, type Tool } from './run-tool';

export interface Job {
  /** What the verdict is about: the one file, or the files' folder. */
  readonly path: string;
  /** Of the scratch folder. */
  readonly name: string;
  readonly files: readonly string[];
}

/** What a tool has written. */
export interface Outputs {
  find(name: string): SourceFile | undefined;
  /** Fails if there is no such file. */
  get(name: string, help?: string): SourceFile;
}

export async function onScratchCopy<T>(
  tool: Tool,
  { path, name, files }: Job,
  judge: (outputs: Outputs) => T,
): Promise<T> {
  const scratch = attempt('write', tmpdir(), () => mkdtempSync(join(tmpdir(), 'n2t-')));
  try {
    const folder = join(scratch, name);
    const names = files.map((file) => basename(file));
    mkdirSync(folder);
    for (const file of files) attempt('read', file, () => copyFileSync(file, join(folder, basename(file))));
    const run = await runTool(tool, folder, files.includes(path) ? join(folder, names[0]) : folder);
    const failure = failureOf(run, path);
    if (failure) throw new InputError([failure]);

    // Many analysers write to a folder of their own, to spare the course's files.
    const places = [folder, ...foldersIn(folder), scratch, ...foldersIn(scratch)];
    const find = (wanted: string): SourceFile | undefined => {
      const file = places.map((place) => findFile(place, wanted)).find(isFile);
      return file === undefined ? undefined : readSource(file);
    };
    const missing = (wanted: string, help = adviceOnMissing(run.printed)): never => {
      const others = namesIn(folder).filter((each) => !names.includes(each));
      const message = `the ${tool.role} did not write ${wanted}`;
      const notes = [...(others.length > 0 ? [`it wrote ${others.join(', ')}`] : []), ...run.printed];
      throw new InputError([{ severity: 'error', at: path, message, notes, help }]);
    };
    return judge({ find, get: (wanted, help) => find(wanted) ?? missing(wanted, help) });
  } finally {
    try {
      rmSync(scratch, { recursive: true, force: true, maxRetries: 2 });
    } catch {
      // A process that is still ending may hold it on Windows, and that changes no verdict.
    }
  }
}

function foldersIn(folder: string): string[] {
  return namesIn(folder)
    .map((name) => join(folder, name))
    .filter((path) => statOf(path)?.isDirectory());
}

/** Anything else that it printed is probably its own account of why. */
function adviceOnMissing(printed: readonly string[]): string | undefined {
  if (printed.length === 0) return 'write it in the folder of the file that it is made from';
  const isOutput = /^[01]{16}$/.test(printed[printed.length - 1].trim());
  return isOutput ? 'it printed its words, so end the command with {input} > {}/{name}.hack' : undefined;
}
