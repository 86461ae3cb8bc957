// Writes out each trip of a short loop whose trips can be counted beforehand. Its counter then becomes constants.
import type { Block, Procedure } from '../ir/ir';
import type { Module } from '../ir/module';
import { ANY } from '../ir/ranges';
import { sizeOfBlocks } from '../ir/walk';
import { countingOf, startOf } from './counting';
import { copyOfBody, innermostLoops, type Loop, replaceBodies, Trip } from './loop';

const MOST_TRIPS = 16;
/** For all the copies together. */
const LARGEST = 240;

/** Says whether it changed anything. */
export function unrollFully(
  procedure: Procedure,
  module: Module,
  isWorthIt: (block: Block) => boolean,
): boolean {
  const unrolled = new Map<Loop, Block[]>();
  for (const loop of innermostLoops(procedure)) {
    const { body, exit } = loop;
    const trips = isWorthIt(body[0]) ? countTrips(loop, module) : 0;
    if (trips < 1 || trips > MOST_TRIPS || trips * sizeOfBlocks(body) > LARGEST) continue;
    let blocks: Block[] = [];
    for (let trip = 0; trip < trips; trip++) blocks = [...copyOfBody(loop, blocks.at(0) ?? exit), ...blocks];
    unrolled.set(loop, blocks);
  }
  replaceBodies(procedure, unrolled);
  return unrolled.size > 0;
}

/** 0 if they cannot be counted, or if the loop only counts, which makes it a delay. */
function countTrips(loop: Loop, module: Module): number {
  const { test, sense, exit, body } = loop;
  if (body.length === 1 && body[0].statements.length === 1) return 0;
  const end: Block = { ...exit, statements: [] };
  const counting = countingOf(test.condition, sense, new Trip([...copyOfBody(loop, end), end], module));
  const start = counting && startOf(counting.counter, loop);
  if (counting?.bound.kind !== 'constant' || start === undefined) return 0;
  const { step } = counting.counter;
  const trips = Math.ceil((counting.bound.value - start) / step);
  return start + trips * step >= ANY.low && start + trips * step <= ANY.high ? trips : 0;
}
