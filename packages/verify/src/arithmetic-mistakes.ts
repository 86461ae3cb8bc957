// One wrong result fits many mistakes. A mistake is named only if the code makes it on other operands too.
import { toWord } from '@n2t/hack';
import { type Operator, Pointer } from '@n2t/vm';
import { rerun } from './rerun';
import type { Diagnosis, Rule } from './rule';

type Operation = (x: number, y: number) => number;

const OPERATIONS: Record<Operator, Operation> = {
  add: (x, y) => x + y,
  sub: (x, y) => x - y,
  and: (x, y) => x & y,
  or: (x, y) => x | y,
  neg: (_, y) => -y,
  not: (_, y) => ~y,
  eq: (x, y) => -Number(x === y),
  gt: (x, y) => -Number(x > y),
  lt: (x, y) => -Number(x < y),
};
const SIGNS: Partial<Record<Operator, string>> = { sub: '-', gt: '>', lt: '<' };
/** No two of the operations, or of the mistakes, agree on all of these. */
const SAMPLES = [
  [12, 10],
  [3, 7],
  [5, 5],
  [-2, 6],
];

export const wrongArithmetic: Rule = (parting, { command, x, y }) => {
  const [{ address, actual }, ...others] = parting.differences;
  const top = parting.pair.expected[Pointer.SP] - 1;
  if (command.kind !== 'arithmetic' || others.length > 0 || address !== top) return undefined;
  const { operator } = command;
  const isUnary = operator === 'neg' || operator === 'not';
  const resultOf = (operands: number[]): number =>
    rerun(
      parting,
      operands.slice(isUnary ? 1 : 0).map((value, index) => [top + index, value]),
    )[top];
  const results = [[x, y, actual ?? 0], ...SAMPLES.map((operands) => [...operands, resultOf(operands)])];
  const operands = isUnary
    ? `here the top of the stack was ${y}`
    : `here x is ${x} and y, the top of the stack, is ${y}`;
  const found = mistakesIn(operator, operands).find(([operation]) =>
    results.every(([left, right, result]) => toWord(operation(left, right)) === result),
  );
  return found?.[1] ?? { help: operands };
};

function mistakesIn(operator: Operator, operands: string): [Operation, Diagnosis][] {
  const right = OPERATIONS[operator];
  const mistakes: [Operation, Diagnosis][] = [];
  const add = (operation: Operation, cause: string, help = operands): void =>
    void mistakes.push([operation, { cause, help }]);
  const sign = SIGNS[operator];
  if (sign)
    add((x, y) => right(y, x), 'the operands look swapped', `\`${operator}\` is x${sign}y; ${operands}`);
  if (operator === 'eq' || operator === 'gt' || operator === 'lt') {
    add((x, y) => -right(x, y), 'true is not 1', 'true is -1, with every bit set');
    add((x, y) => ~right(x, y), 'true and false look swapped');
    const help = `${operands}; where their signs differ, the signs alone give the answer`;
    add((x, y) => right(toWord(x - y), 0), 'x-y overflows', help);
    add((x, y) => right(0, toWord(y - x)), 'y-x overflows', help);
  }
  for (const [name, other] of Object.entries(OPERATIONS)) add(other, `that is what \`${name}\` gives`);
  return mistakes;
}
