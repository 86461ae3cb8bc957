import { Bit, compOf, destOf, jumpOf, RAM_SIZE, ROM_SIZE } from '@n2t/hack';

const TESTS = {
  '': '',
  JGT: 'o > 0',
  JEQ: 'o === 0',
  JGE: 'o >= 0',
  JLT: 'o < 0',
  JNE: 'o !== 0',
  JLE: 'o <= 0',
  JMP: 'true',
};

/**
 * The yardstick: a JavaScript `switch` over pre-decoded words, with one case for each distinct instruction and no
 * checks. Gives a function that runs from reset for some cycles, and gives PC, A and D.
 */
export function baselineFor(rom: Uint16Array): (cycles: number) => number[] {
  const distinct = [...new Set(rom.filter((word) => word >= Bit.compute))];
  const ops = new Uint16Array(ROM_SIZE);
  const values = new Int16Array(ROM_SIZE);
  values.set(rom);
  rom.forEach((word, address) => (ops[address] = distinct.indexOf(word) + 1));
  const body = `
    let pc = 0, a = 0, d = 0;
    for (let left = cycles | 0; left > 0; left--) {
      switch (ops[pc]) {
        case 0: a = values[pc++]; break;
        ${distinct.map((word, index) => `case ${index + 1}: { ${codeFor(word)} break; }`).join('\n')}
      }
    }
    return [pc, a, d];`;
  // eslint-disable-next-line @typescript-eslint/no-implied-eval -- the cases depend on the program
  const loop = new Function('ops', 'values', 'ram', 'cycles', body) as (...args: unknown[]) => number[];
  const ram = new Int16Array(RAM_SIZE);
  return (cycles) => loop(ops, values, ram.fill(0), cycles);
}

function codeFor(word: number): string {
  const comp = compOf(word);
  if (!comp) throw new Error('the baseline runs only the instructions that the book names');
  const [dest, test] = [destOf(word), TESTS[jumpOf(word)]];
  return [
    `const o = ((${comp.toLowerCase().replace('!', '~').replace('m', 'ram[a]')}) << 16) >> 16;`,
    test ? `pc = ${test} ? a : pc + 1;` : 'pc++;',
    dest.includes('M') ? 'ram[a] = o;' : '',
    dest.includes('D') ? 'd = o;' : '',
    dest.includes('A') ? 'a = o;' : '',
  ].join(' ');
}
