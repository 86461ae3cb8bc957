// Installs and builds whatever is missing or out of date. Plain JavaScript, since it runs before any install.
import { execSync } from 'node:child_process';
import { readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

const root = fileURLToPath(new URL('..', import.meta.url));

/** @type {(path: string) => number} */
const modified = (path) => statSync(join(root, path), { throwIfNoEntry: false })?.mtimeMs ?? 0;

/** @type {(command: string) => void} */
const run = (command) => void execSync(command, { cwd: root, stdio: ['ignore', 2, 2] });

if (modified('node_modules/.package-lock.json') < modified('package-lock.json')) {
  run('npm ci --include=dev --ignore-scripts --no-audit --no-fund');
}

const sourceFolders = [
  'scripts',
  ...readdirSync(join(root, 'packages')).map((name) => `packages/${name}/src`),
];
const sources = sourceFolders
  .filter((folder) => modified(folder) > 0)
  .flatMap((folder) => [
    folder,
    ...readdirSync(join(root, folder), { recursive: true }).map((name) => `${folder}/${name}`),
  ]);
const built = modified('dist/cli/n2t.js');
if ([...sources, 'package.json', 'package-lock.json'].some((path) => modified(path) > built))
  run('npm run --silent build');
