import { createRequire } from 'node:module';
import { join } from 'node:path';
import { createContext, runInContext } from 'node:vm';
import { folderWith, read, ROOT } from '#test/files';

/** The built library in a realm with the language's own globals and no others, which is less than jsdom has. */
function libraryIn(options) {
  const module = { exports: {} };
  const load = runInContext(
    `(function (module, require, process, Buffer) { ${read(ROOT, 'dist/index.js')}\n})`,
    createContext({}, options),
  );
  load(module, createRequire(__filename), process, Buffer);
  return module.exports;
}

const COUNTER = '(L)\n@i\nM=M+1\n@L\n0;JMP';

test('it reads files and compiles hot code where TextDecoder is no global', () => {
  const path = join(folderWith({ 'a.asm': COUNTER }), 'a.asm');
  expect(libraryIn({}).run(path, { cycles: 4e7 }).ram[16] & 0xffff).toBe(1e7 % 65536);
});

test('it interprets where compiling WebAssembly is forbidden', () => {
  const { run } = libraryIn({ codeGeneration: { wasm: false } });
  expect(run({ 'a.asm': COUNTER }, { cycles: 4e6 }).ram[16]).toBe(1e6 % 65536);
});
