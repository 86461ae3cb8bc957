// Hack assembly with the structure that the JIT looks for: nested loops, short branches, calls and frames.

/** They mostly hold heap addresses, and a test may aim them anywhere. */
export const POINTERS = [3, 4, 20, 21];
const VARIABLES = [5, 13, 16, 17, 18, 19, 262, 2050];
const FUNCTIONS = 4;

const PUSH = '@SP; AM=M+1; A=A-1; M=D';
const CALL = [
  `(CALL); ${PUSH}; @LCL; D=M; ${PUSH}; @ARG; D=M; ${PUSH}`,
  '@SP; D=M; @LCL; M=D; @4; D=D-A; @ARG; M=D; @R14; A=M; 0:JMP',
].join('; ');
const RETURN = [
  '(RETURN); @LCL; D=M; @SP; M=D; AM=M-1; D=M; @ARG; M=D; @SP; AM=M-1; D=M; @LCL; M=D',
  '@SP; AM=M-1; D=M; @SP; M=M-1; @R15; M=D; A=M; 0:JMP',
].join('; ');

/** A program that runs for ever, unless a stray pointer derails it. */
export function randomAssembly(random) {
  let labels = 0;
  const hasFrame = random.times(FUNCTIONS, () => random.chance(0.6));
  const condition = () => random.pick(['JGT', 'JEQ', 'JGE', 'JLT', 'JNE', 'JLE']);
  const word = () =>
    random.pick([
      () => `@${random.pick(VARIABLES)}`,
      () => `@${random.pick(VARIABLES)}`,
      () => random.pick(['@LCL; A=M', '@LCL; A=M+1', '@ARG; A=M']),
      () => `@${random.pick(POINTERS)}; ${random.pick(['A=M', 'A=M+1', 'A=M-1'])}`,
      () => (random.chance(0.3) ? `@3; D=D&A; @${random.pick(POINTERS)}; A=D+M` : '@16'),
      () => (random.chance(0.1) ? '@KBD' : '@17'),
    ])();
  const operate = () =>
    `${word()}; ${random.pick(['D', 'M', 'MD'])}=${random.pick(['M', 'M+1', 'M-1', 'D+M', 'D+M', 'M-D', 'D&M', 'D|M', '!M', '-M', 'D', '-1'])}`;

  const call = (callee) => {
    const back = `BACK${labels++}`;
    return hasFrame[callee]
      ? `${PUSH}; @F${callee}; D=A; @R14; M=D; @${back}; D=A; @CALL; 0:JMP; (${back})`
      : `@${back}; D=A; @F${callee}; 0:JMP; (${back})`;
  };
  const statement = (owner, depth, outs) => {
    const [first, second] = [`L${labels++}`, `L${labels++}`];
    const inner = (ways = outs) => statements(owner, depth + 1, ways);
    const counter = 40 + 4 * owner + depth;
    const test = (label) => `${operate()}; @${label}; ${random.pick(['D', 'D', 'D=D-1'])}:${condition()}`;
    const simple = [
      operate,
      operate,
      () => `@${random.pick([1, 255, 25173, 32767])}; D=D${random.pick(['+', '&', '|', '-'])}A`,
      () => `${PUSH}; ${operate()}; @SP; AM=M-1; D=D+M`,
      () => `${test(first)}; ${operate()}; ${operate()}; (${first})`,
      () => `${test(first)}; ${operate()}; @${second}; 0:JMP; (${first}); ${operate()}; (${second})`,
      () => (outs.length > 0 ? test(random.pick(outs)) : operate()),
      () => (owner + 1 < FUNCTIONS ? call(random.between(owner + 1, FUNCTIONS - 1)) : operate()),
    ];
    const loop = (start) =>
      `@${random.between(1, 6)}; D=A; @${counter}; M=D; ${start}; (${first}); ${inner([...outs, second])}; (${first}.middle); ` +
      `${inner()}; @${counter}; MD=M-1; @${first}; D:JGT; (${second})`;
    const nested = [
      () => `${test(first)}; ${inner()}; @${second}; 0:JMP; (${first}); ${inner()}; (${second})`,
      () =>
        `${operate()}; @2; D=D&A; @${first}; A=D+A; 0:JMP; (${first}); @${second}; 0:JMP; ${inner()}; (${second})`,
      () => loop(operate()),
      () => loop(random.chance(0.3) ? test(`${first}.middle`) : operate()),
      () =>
        hasFrame[owner] ? `@60; MD=M+1; @3; D=D&A; @${first}; D:JNE; ${call(owner)}; (${first})` : operate(),
    ];
    return random.pick(depth < 3 && random.chance(0.5 - 0.15 * depth) ? nested : simple)();
  };
  const statements = (owner, depth, outs) =>
    random.times(random.between(1, 4), () => statement(owner, depth, outs)).join('; ');

  const functions = hasFrame.map((isFramed, index) => {
    const body = `${statements(index, 0, [`END${index}`])}; (END${index})`;
    return isFramed
      ? `(F${index}); ${PUSH}; ${PUSH}; ${body}; @RETURN; 0:JMP`
      : `(F${index}); @${30 + index}; M=D; ${body}; @${30 + index}; A=M; 0:JMP`;
  });
  const start = `@${random.pick([256, 256, 100])}; D=A; @SP; M=D; @ARG; M=D+1; D=M+1; @LCL; M=D; @4; D=A; @SP; M=D+M`;
  return [start, `(MAIN); ${call(0)}; @MAIN; 0:JMP`, ...functions, CALL, RETURN]
    .join('; ')
    .replaceAll('; ', '\n')
    .replaceAll(':', ';');
}
