import { COMPS, DESTS, JUMPS, PREDEFINED_SYMBOLS } from '@n2t/hack';

const ASSEMBLER = `import { readFileSync, writeFileSync } from 'node:fs';
const [comps, dests, jumps, predefined] = ${JSON.stringify([COMPS, DESTS, JUMPS, [...PREDEFINED_SYMBOLS]])};
const path = process.argv[2];
const lines = readFileSync(path, 'utf8').split('\\n').map((line) => line.replace(/\\/\\/.*/, '').trim());
const [labels, symbols] = [new Map(), new Map(predefined)];
let [count, next] = [0, 16];
for (const line of lines) {
  const name = line.slice(1, -1);
  if (line.startsWith('(')) labels.set(name, count);
  else if (line !== '') count++;
}
function encode(line) {
  if (line.startsWith('@')) {
    const symbol = line.slice(1);
    if (/^\\d/.test(symbol)) return Number(symbol);
    if (labels.has(symbol)) return labels.get(symbol);
    if (!symbols.has(symbol)) symbols.set(symbol, next++);
    return symbols.get(symbol);
  }
  const [, dest = '', comp, jump = ''] = /^(?:(\\w+)=)?([^;]+)(?:;(\\w+))?$/.exec(line);
  return 0xe000 | (comps[comp] << 6) | (dests.indexOf(dest) << 3) | jumps.indexOf(jump);
}
const words = lines.filter((line) => /^[^(]/.test(line)).map((line) => encode(line).toString(2).padStart(16, '0'));
writeFileSync(path.replace(/asm$/, 'hack'), words.join('\\n'));
`;

/** The text of a right assembler for Node, with one piece of it replaced. */
export function assemblerWith(right = '', wrong = '') {
  if (!ASSEMBLER.includes(right)) throw new Error(`the assembler has no ${right}`);
  return ASSEMBLER.replace(right, () => wrong);
}
