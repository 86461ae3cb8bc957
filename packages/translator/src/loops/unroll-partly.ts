// Has a small loop that counts down to zero make several trips for each test, for as long as that many are left.
import { samePlace } from '../ir/effects';
import {
  assign,
  binary,
  type Block,
  constant,
  type Expression,
  isVariable,
  type Place,
  type Procedure,
} from '../ir/ir';
import { mapTargets, sizeOfBlocks, targetOf, visitBlock } from '../ir/walk';

const TRIPS_AT_ONCE = 4;
/** A loop of fewer trips would lose more on the way in and out than it gains. */
const FEWEST_TRIPS = 8;
const LARGEST = 32;

export function unrollPartly(procedure: Procedure, isHot: (block: Block) => boolean): void {
  const fronts = new Map<Block, Block[]>();
  for (const block of procedure.blocks) {
    const count = isHot(block) ? countOf(block) : undefined;
    if (count && block.terminator.kind === 'branch')
      fronts.set(block, frontFor(block, count, block.terminator.ifFalse));
  }
  if (fronts.size === 0) return;
  for (const block of procedure.blocks)
    block.terminator = mapTargets(block.terminator, (target) =>
      target === block ? target : (fronts.get(target)?.[0] ?? target),
    );
  procedure.blocks = procedure.blocks.flatMap((block) => [...(fronts.get(block) ?? []), block]);
}

/** The variable that the block counts down and tests, if it has no other use for it. */
function countOf(block: Block): Place | undefined {
  const { statements, terminator } = block;
  if (terminator.kind !== 'branch' || terminator.ifTrue !== block || sizeOfBlocks([block]) > LARGEST)
    return undefined;
  const [count, last] = [terminator.condition, statements.at(-1)];
  if (!isVariable(count) || last?.kind !== 'assign' || !samePlace(last.place, count)) return undefined;
  const { value } = last;
  const isDecrement =
    value.kind === 'binary' &&
    value.operator === 'add' &&
    samePlace(value.left, count) &&
    value.right.kind === 'constant' &&
    value.right.value === -1;
  let uses = statements.filter((statement) => samePlace(targetOf(statement) ?? last.value, count)).length;
  visitBlock(block, (node) => samePlace(node, count) && uses++);
  // A loop that only counts is a delay.
  return isDecrement && uses === 3 && statements.length > 1 ? { ...count, range: undefined } : undefined;
}

/** The count is unsigned. One that looks negative is left to the loop as it was. */
function frontFor(loop: Block, count: Place, exit: Block): Block[] {
  const { origin } = loop.terminator;
  const plus = (amount: number): Expression => binary('add', count, constant(amount));
  const block = (
    statements: Block['statements'],
    condition: Expression,
    ifTrue: Block,
    ifFalse: Block,
  ): Block => ({
    label: undefined,
    statements,
    terminator: { kind: 'branch', condition, ifTrue, ifFalse, origin },
  });
  const takeSeveral = assign(count, plus(-TRIPS_AT_ONCE), origin);
  const trips = Array.from({ length: TRIPS_AT_ONCE }, () =>
    loop.statements.slice(0, -1).map((statement) => ({ ...statement })),
  );

  const rest = block([assign(count, plus(TRIPS_AT_ONCE), origin)], count, loop, exit);
  const several = block([...trips.flat(), takeSeveral], count, rest, rest);
  several.terminator = {
    kind: 'branch',
    condition: binary('lt', count, constant(0)),
    ifTrue: rest,
    ifFalse: several,
    origin,
  };
  const start: Block = {
    label: undefined,
    statements: [{ ...takeSeveral }],
    terminator: { kind: 'goto', target: several, origin },
  };
  return [block([], binary('lt', plus(-FEWEST_TRIPS), constant(0)), loop, start), start, several, rest];
}
