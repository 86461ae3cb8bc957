// Installs n2t as a user would, from a tarball and from a git URL, and uses each entry point.
import { equal, match } from 'node:assert/strict';
import { execSync } from 'node:child_process';
import {
  cpSync,
  existsSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { node, ROOT } from './root';

const USE = `const { ram } = run({ 'Add.vm': 'push constant 7\\npush constant 8\\nadd' });`;
const TYPED = `
import { expect as importedExpect } from '@jest/globals';
import { run, type RunResult } from 'n2t';
import 'n2t/jest';
const result: RunResult = run('Fibonacci');
expect(result).toMatchRam({ SP: 262 });
importedExpect(result).toHaveHalted();
// @ts-expect-error there is no such engine
run('Fibonacci', { engine: 'steam' });
`;
const USER_FILES: Record<string, string> = {
  'package.json': '{ "name": "user", "private": true }',
  'use.cjs': `const { run } = require('n2t'); require('n2t/jest'); ${USE} console.log(ram[256]);`,
  'use.mjs': `import { run } from 'n2t'; import { matchers } from 'n2t/jest'; ${USE} console.log(matchers.toMatchRam(ram, '256: 15').pass);`,
  'use.test.js': `const { run } = require('n2t'); require('n2t/jest');
    test('it', () => expect(run('Fibonacci')).toMatchRamFile('Fibonacci/expected.ram'));`,
  'typed.cts': TYPED,
  'typed.mts': TYPED,
  'tsconfig.json': JSON.stringify({
    compilerOptions: { strict: true, noEmit: true, module: 'nodenext', types: ['jest', 'node'] },
  }),
};

function shell(command: string, cwd: string): string {
  return execSync(command, { cwd, encoding: 'utf8', stdio: ['ignore', 'pipe', 'pipe'] });
}

/** A repository of the working tree, so that uncommitted changes are checked too. */
function snapshot(folder: string): void {
  const files = shell('git ls-files -z --cached --others --exclude-standard', ROOT).split('\0');
  for (const file of files)
    if (file && existsSync(join(ROOT, file))) cpSync(join(ROOT, file), join(folder, file));
  shell(
    'git init -q && git add -A && git -c user.name=check -c user.email=check@example.com commit -q --no-gpg-sign -m snapshot',
    folder,
  );
}

function checkInstall(source: string, folder: string): void {
  mkdirSync(folder);
  for (const [name, text] of Object.entries(USER_FILES)) writeFileSync(join(folder, name), text);
  cpSync(join(ROOT, 'test-programs/Fibonacci'), join(folder, 'Fibonacci'), { recursive: true });
  shell(`npm install --no-audit --no-fund "${source}"`, folder);

  shell('npx --no n2t translate Fibonacci', folder);
  match(shell('npx --no n2t test Fibonacci --junit report.xml', folder), /2 passed, 0 failed/);
  match(shell('npx --no n2t run Fibonacci --json --screenshot screen.png', folder), /"status":"halted"/);
  match(shell('npx --no n2t verify Fibonacci Fibonacci/Fibonacci.asm', folder), /^PASS/);
  shell('npx --no n2t build Fibonacci -o game.html', folder);
  match(readFileSync(join(folder, 'game.html'), 'utf8'), /new Worker/);
  equal(node(['use.cjs'], { cwd: folder }), '15\n');
  equal(node(['use.mjs'], { cwd: folder }), 'true\n');
  node([require.resolve('jest/bin/jest'), 'use.test.js'], { cwd: folder, stdio: 'pipe' });

  // The types that a user of Jest has, linked and not installed again.
  for (const name of ['@types', '@jest', 'expect'])
    symlinkSync(join(ROOT, 'node_modules', name), join(folder, 'node_modules', name), 'junction');
  node([require.resolve('typescript/bin/tsc')], { cwd: folder, stdio: 'inherit' });
}

const scratch = mkdtempSync(join(tmpdir(), 'n2t-package-'));
try {
  shell(`npm pack --pack-destination "${scratch}"`, ROOT);
  checkInstall(join(scratch, readdirSync(scratch)[0]), join(scratch, 'from-tarball'));
  console.log('installed from a tarball: ok');

  snapshot(join(scratch, 'repository'));
  checkInstall(`git+${pathToFileURL(join(scratch, 'repository')).href}`, join(scratch, 'from-git'));
  console.log('installed from a git URL: ok');
} finally {
  rmSync(scratch, { recursive: true, force: true });
}
