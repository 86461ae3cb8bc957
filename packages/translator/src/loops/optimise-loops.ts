// Rebuilds each innermost loop with its test at the bottom and a preheader, and moves work from the loop into that.
import { liveness } from '../analysis/liveness';
import { samePlace } from '../ir/effects';
import { assign, binary, type Block, constant, type Procedure, successorsOf, unary } from '../ir/ir';
import type { Module } from '../ir/module';
import { mapTargets, sizeOfBlocks, visitBlock } from '../ir/walk';
import { foldBinary } from '../passes/fold';
import { countingOf, startsShort } from './counting';
import { hoistExpressions, hoistStatements } from './hoist-invariants';
import { hoistLoads } from './hoist-loads';
import { copyOfBody, innermostLoops, type Loop, replaceBodies, Trip } from './loop';
import { Preheader } from './preheader';
import { walkPointers } from './walk-pointers';

/** A loop that is larger than this is not written twice. */
const LARGEST_GUARDED = 600;

interface Surroundings {
  readonly procedure: Procedure;
  readonly module: Module;
  readonly isLiveAt: (block: Block, variable: number) => boolean;
}

/** Says whether it changed anything. */
export function optimiseLoops(
  procedure: Procedure,
  module: Module,
  isHot: (block: Block) => boolean,
): boolean {
  const loops = innermostLoops(procedure).filter(({ body }) => isHot(body[0]));
  if (loops.length === 0) return false;
  const { liveIn, positions } = liveness(procedure);
  const isLiveAt = (block: Block, variable: number): boolean =>
    liveIn[positions.get(block) ?? 0].includes(variable);
  const around = { procedure, module, isLiveAt };

  const replacements = new Map<Loop, Block[]>();
  for (const loop of loops) {
    const plain = rebuild(loop, around);
    const guarded =
      sizeOfBlocks(loop.body) <= LARGEST_GUARDED ? rebuild(loop, around, plain.blocks[0]) : undefined;
    if (!guarded?.preheader.hasGuards && plain.preheader.isEmpty && !plain.hasNewTest) continue;
    // A jump costs the same whether it is taken or not, so the guarded loop goes last, where it runs on into the exit.
    const guards = guarded?.preheader.hasGuards ? guarded.preheader.blocks.length - 1 : 0;
    const blocks =
      guarded && guards > 0
        ? [...guarded.blocks.slice(0, guards), ...plain.blocks, ...guarded.blocks.slice(guards)]
        : plain.blocks;
    replacements.set(loop, blocks);
  }
  replaceBodies(procedure, replacements);
  return replacements.size > 0;
}

/** @param fallback where to go if a guard fails. Without it, nothing is done that needs one. */
function rebuild(
  loop: Loop,
  { procedure, module, isLiveAt }: Surroundings,
  fallback?: Block,
): { blocks: Block[]; preheader: Preheader; hasNewTest: boolean } {
  const { body } = loop;
  const test: Block = { label: undefined, statements: [], terminator: loop.test };
  const copy = copyOfBody(loop, test);
  test.terminator = mapTargets(loop.test, (target) => (target === body[0] ? copy[0] : target));
  const trip = new Trip([...copy, test], module);
  const preheader = new Preheader(procedure, fallback ?? loop.exit, loop.test.origin);
  const isLiveAtTop = (variable: number): boolean => isLiveAt(body[0], variable);

  // What a guarded preheader writes before its guards is written again in the fallback.
  hoistStatements(trip, preheader, isLiveAtTop);
  if (fallback) {
    hoistLoads(trip, preheader);
    if (!preheader.hasGuards) return { blocks: [], preheader, hasNewTest: false };
    hoistStatements(trip, preheader, isLiveAtTop);
  }
  walkPointers(trip, preheader);
  hoistExpressions(trip, preheader);
  const inside = new Set(trip.blocks);
  const exits = trip.blocks.flatMap(successorsOf).filter((block) => !inside.has(block));
  const hasNewTest = simplifyTest(trip, loop, preheader, (variable) =>
    exits.some((exit) => isLiveAt(exit, variable)),
  );
  preheader.leadTo(copy[0]);
  return { blocks: [...preheader.blocks, ...trip.blocks], preheader, hasNewTest };
}

/**
 * A counter that starts short of its bound, and moves by one, will meet it. So the test need not allow for overflow,
 * and it can count the trips that are left. The counter itself is then dead, unless something else reads it.
 */
function simplifyTest(
  trip: Trip,
  loop: Loop,
  preheader: Preheader,
  isLiveAfter: (variable: number) => boolean,
): boolean {
  const test = trip.blocks[trip.blocks.length - 1];
  const { terminator } = test;
  if (terminator.kind !== 'branch') return false;
  const { sense } = loop;
  const counting = countingOf(terminator.condition, sense, trip);
  if (!counting || Math.abs(counting.counter.step) !== 1 || !startsShort(counting, loop)) return false;
  const { bound, counter } = counting;
  const { place, step } = counter;

  let reads = 0;
  for (const block of trip.blocks) visitBlock(block, (node) => samePlace(node, place) && reads++);
  // Its update and the test are two reads.
  const isDead = reads === 2 && !isLiveAfter(place.index);
  const isDelay = trip.blocks.length === 2 && trip.blocks[0].statements.length === 1;
  // A loop of one block may be unrolled later, which needs the count.
  const countsDown = !isDelay && (isDead || trip.blocks.length === 2);
  if (!countsDown && bound.kind === 'constant') return false;

  const left =
    countsDown &&
    preheader.start(step > 0 ? foldBinary('sub', bound, place) : foldBinary('sub', place, bound));
  if (left) test.statements.push(assign(left, binary('add', left, constant(-1)), terminator.origin));
  if (left && isDead)
    for (const block of trip.blocks)
      block.statements = block.statements.filter(
        (each) => each.kind !== 'assign' || !samePlace(each.place, place),
      );
  const goesOn = left || unary('not', foldBinary('eq', place, preheader.hold(bound)));
  const [ifTrue, ifFalse] = sense
    ? [terminator.ifTrue, terminator.ifFalse]
    : [terminator.ifFalse, terminator.ifTrue];
  test.terminator = { ...terminator, condition: goesOn, ifTrue, ifFalse };
  return true;
}
