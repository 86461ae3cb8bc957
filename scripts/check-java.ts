// Checks, or with --write records, that each Java program in test-programs/ expects what `java` does.
import { equal } from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { existsSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, join } from 'node:path';
import { filesIn } from '@n2t/toolchain/node';
import { ROOT } from './root';

const FOLDER = join(ROOT, 'test-programs');

const classes = mkdtempSync(join(tmpdir(), 'n2t-java-'));
try {
  for (const name of readdirSync(FOLDER)) {
    const files = filesIn(join(FOLDER, name), '.java');
    if (files.length === 0) continue;
    const compiled = spawnSync('javac', ['-d', classes, ...files], { encoding: 'utf8' });
    equal(compiled.status, 0, compiled.error ? 'this check needs javac and java' : compiled.stderr);
    const { stdout, stderr } = spawnSync('java', ['-cp', classes, basename(files[0], '.java')], {
      encoding: 'utf8',
    });

    const [text, fault] = ['expected.txt', 'expected.fault'].map((file) => join(FOLDER, name, file));
    if (process.argv.includes('--write')) writeFileSync(text, stdout);
    equal(readFileSync(text, 'utf8'), stdout, `${name} prints something else`);
    const place = existsSync(fault) ? readFileSync(fault, 'utf8').split(': ')[0] : undefined;
    equal(/\((\w+\.java:\d+)\)/.exec(stderr)?.[1], place, `${name} ends in another way`);
    console.log(`${name}: as java`);
  }
} finally {
  rmSync(classes, { recursive: true });
}
