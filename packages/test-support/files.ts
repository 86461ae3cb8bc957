import {
  existsSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  realpathSync,
  rmSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join, sep } from 'node:path';

export const ROOT = join(__dirname, '../..');

const made = [];

/** A temporary folder with these files in it. */
export function folderWith(files = {}, parent = tmpdir()) {
  const folder = realpathSync.native(mkdtempSync(join(parent, 'n2t-')));
  made.push(folder);
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), content);
  }
  return folder;
}

export function filesBelow(folder) {
  return readdirSync(folder, { recursive: true })
    .filter((name) => statSync(join(folder, name)).isFile())
    .map((name) => name.replaceAll(sep, '/'))
    .sort();
}

/** A writable copy, whatever the modes of the original. */
export function copyOf(folder) {
  return folderWith(
    Object.fromEntries(filesBelow(folder).map((name) => [name, readFileSync(join(folder, name))])),
  );
}

export function read(...path) {
  return readFileSync(join(...path), 'utf8');
}

export function removeFolders() {
  for (const folder of made.splice(0)) rmSync(folder, { recursive: true, force: true, maxRetries: 10 });
}

/** The course's project files, which are not part of this repository. */
export const COURSE = process.env.N2T_COURSE ?? join(ROOT, '../shared/course');
export const describeWithCourse = process.env.N2T_COURSE || existsSync(COURSE) ? describe : describe.skip;
