// An ESLint rule. Those that are published pass over imports of types, and a cycle of those misleads a reader as much.
import { existsSync, readFileSync, realpathSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join, relative } from 'node:path';
import ts from 'typescript';

/** @type {Map<string, string[]>} */
const importsByFile = new Map();

/** @type {(specifier: string, from: string) => string | undefined} */
function resolve(specifier, from) {
  if (specifier.startsWith('@n2t/')) return realpathSync(createRequire(from).resolve(specifier));
  const path = join(dirname(from), specifier);
  return specifier.startsWith('.') ? [`${path}.ts`, join(path, 'index.ts')].find(existsSync) : undefined;
}

/** @type {(file: string) => string[]} */
function importsOf(file) {
  const imports =
    importsByFile.get(file) ??
    ts
      .preProcessFile(readFileSync(file, 'utf8'))
      .importedFiles.flatMap(({ fileName }) => resolve(fileName, file) ?? []);
  importsByFile.set(file, imports);
  return imports;
}

/** @type {(start: string, goal: string) => string[] | undefined} */
function shortestWay(start, goal) {
  const ways = new Map([[start, [start]]]);
  for (const [file, way] of ways) {
    if (file === goal) return way;
    for (const next of importsOf(file)) if (!ways.has(next)) ways.set(next, [...way, next]);
  }
  return undefined;
}

/** @type {import('eslint').Rule.RuleModule} */
export const noImportCycle = {
  meta: { type: 'problem', schema: [] },
  create: ({ filename, report }) => ({
    /** @param {import('estree').ImportDeclaration} node */
    ':matches(ImportDeclaration, ExportNamedDeclaration, ExportAllDeclaration, ImportExpression)[source.value]'(
      node,
    ) {
      const imported = resolve(String(node.source.value), filename);
      const way =
        imported && shortestWay(imported, filename)?.map((file) => relative(dirname(filename), file));
      if (way) report({ node, message: `This import leads back here: ${way.join(' -> ')}.` });
    },
  }),
};
