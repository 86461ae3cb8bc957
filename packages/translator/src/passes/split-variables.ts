// Gives a variable of its own to each set of writes that reach the same reads. Most then have a single write,
// which is what lets the other passes be simple. Variables are numbered afresh.
import { liveness } from '../analysis/liveness';
import { UnionFind } from '../analysis/union-find';
import { type Expression, isVariable, type Place, type Procedure } from '../ir/ir';
import { rewriteBlock, targetOf } from '../ir/walk';

export function splitVariables(procedure: Procedure): void {
  const { blocks } = procedure;
  const { liveIn, successors } = liveness(procedure);
  // A value is a variable at the start of a block, or a write. Values that meet at a label are joined.
  const values = new UnionFind();
  const atStart = liveIn.map((live) => live.map(() => values.add()));
  const current = new Int32Array(procedure.variableCount);
  const enter = (block: number): void =>
    liveIn[block].forEach((variable, index) => (current[variable] = atStart[block][index]));
  const writes: number[] = [];
  blocks.forEach(({ statements }, block) => {
    enter(block);
    for (const statement of statements) {
      const target = targetOf(statement);
      if (isVariable(target)) writes.push((current[target.index] = values.add()));
    }
    for (const next of successors[block])
      liveIn[next].forEach((variable, index) => values.join(atStart[next][index], current[variable]));
  });

  const numbers = new Map<number, number>();
  const renamed = (place: Place, value: number): Place => {
    const set = values.find(value);
    let index = numbers.get(set);
    if (index === undefined) numbers.set(set, (index = numbers.size));
    return index === place.index
      ? place
      : { kind: 'place', segment: 'variable', index, anywhere: false, range: place.range };
  };
  procedure.parameters = procedure.parameters.map((place) =>
    renamed(place, atStart[0][liveIn[0].indexOf(place.index)] ?? values.add()),
  );
  let nextWrite = 0;
  const read = (node: Expression): Expression =>
    isVariable(node) ? renamed(node, current[node.index]) : node;
  const write = (place: Place): Place =>
    isVariable(place) ? renamed(place, (current[place.index] = writes[nextWrite++])) : place;
  blocks.forEach((block, index) => {
    enter(index);
    rewriteBlock(block, read, write);
  });
  procedure.variableCount = numbers.size;
}
