// node scripts/setup.mjs [build | test | all | prepare]
// Installs what that needs, and builds whatever is out of date. Plain JavaScript, since it runs before any install.
import { execSync } from 'node:child_process';
import { readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

const root = fileURLToPath(new URL('..', import.meta.url));

/** @type {(path: string) => number} */
const modified = (path) => statSync(join(root, path), { throwIfNoEntry: false })?.mtimeMs ?? 0;

/** @type {(command: string) => void} */
const run = (command) => void execSync(command, { cwd: root, stdio: ['ignore', 2, 2] });

/** From the least to the most: how npm is asked for each, and a package that shows it to be there. */
const TIERS = [
  { name: 'build', flags: '--omit=dev', sign: 'tsx' },
  { name: 'test', flags: '--include=dev --workspaces', sign: 'jest' },
  { name: 'all', flags: '--include=dev', sign: 'eslint' },
];

const [purpose = 'all'] = process.argv.slice(2);
// npm also prepares a package in the middle of installing it, when its own record is not yet up to date.
const isPreparing = purpose === 'prepare';
const needed = TIERS.findIndex(({ name }) => name === (isPreparing ? 'build' : purpose));
const present = TIERS.findLastIndex(({ sign }) => modified(`node_modules/${sign}`) > 0);
if (
  present < needed ||
  (!isPreparing && modified('node_modules/.package-lock.json') < modified('package-lock.json'))
) {
  // An outer `npm install --global` or `npm pack --dry-run` hands its flags down.
  const { flags } = TIERS[Math.max(needed, present)];
  run(`npm ci ${flags} --global=false --dry-run=false --ignore-scripts --no-audit --no-fund`);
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
if (isPreparing || [...sources, 'package.json', 'package-lock.json'].some((path) => modified(path) > built))
  run('npm run --silent build');
