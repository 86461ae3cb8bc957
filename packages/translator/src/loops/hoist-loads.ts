// Reads a word of the heap once before a loop, in place of once in each trip. Any store might change it, so that is
// tested first: each store must walk upwards from above the word. Such a walk faults before it can wrap round.
import { SCREEN } from '@n2t/hack';
import { mayStore } from '../analysis/side-effects';
import { binary, constant, type Expression, type Load } from '../ir/ir';
import { expressionOf, keyOf, type Sum, sumOf } from '../ir/sums';
import { countNodes, mapBlock, mapChildren, operandsOf, rewrite, visit } from '../ir/walk';
import { foldBinary } from '../passes/fold';
import type { Trip } from './loop';
import type { Preheader } from './preheader';
import { followTrip, type Walk } from './walks';

/** A longer one could pass over all the addresses that fault. */
const LONGEST_STEP = 4096;
const MOST_STREAMS = 2;
/** From a base in the heap, no offset up to this reaches the keyboard. */
const LARGEST_OFFSET = 1024;
/** In cycles for each trip: the least that pays for testing a base; and what a bound that is known to stay saves. */
const [LEAST_SAVING, FIXED_BOUND] = [3, 4];

/** The words that are read at fixed distances from one base. */
interface Group {
  readonly terms: Sum['terms'];
  readonly loads: Map<number, Load>;
  saving: number;
}

export function hoistLoads(trip: Trip, preheader: Preheader): void {
  // A loop that counts nothing is often a search, which may end before the tests have paid.
  const stores = trip.counters.size > 0 ? storesIn(trip) : undefined;
  if (!stores) return;
  const streams = lowestOfEach(stores.filter(({ step }) => step > 0));
  const fixed = stores.filter(({ step }) => step === 0);
  const groups = groupLoads(trip, fixed);
  const chosen = choose(groups, stores);
  if (streams.length > MOST_STREAMS || chosen.length === 0) return;

  const hoisted = new Map<string, Expression>();
  const replace = (node: Expression): Expression =>
    (node.kind === 'load' && hoisted.get(nameOf(node))) || mapChildren(node, replace);
  const ends = chosen.map(({ terms, loads }) => {
    const base = preheader.hold(replace(expressionOf({ terms, offset: 0 })));
    preheader.refuseIf(binary('and', base, constant(-SCREEN)));
    for (const [offset, load] of [...loads].sort(([a], [b]) => a - b))
      hoisted.set(
        nameOf(load),
        preheader.hold({ ...load, address: foldBinary('add', base, constant(offset)) }),
      );
    return { base, size: Math.max(...loads.keys()) + 1 };
  });
  for (const { terms, offset } of streams)
    for (const { base, size } of ends) {
      const room = expressionOf({
        terms: [...terms, { value: base, isSubtracted: true }],
        offset: offset - size,
      });
      preheader.refuseIf(binary('lt', replace(room), constant(0)));
    }
  for (const block of trip.blocks) mapBlock(block, replace);
}

/** Nothing, if one of them can go anywhere. */
function storesIn(trip: Trip): Walk[] | undefined {
  const stores: (Walk | undefined)[] = [];
  followTrip(
    trip,
    (step, isCertain, walkOf) => {
      if (step.kind === 'invoke' && mayStore(step, trip.module)) stores.push(undefined);
      if (step.kind !== 'store') return;
      const walk = walkOf(step.address);
      stores.push(
        walk && (walk.step === 0 || (isCertain && walk.step > 0 && walk.step <= LONGEST_STEP))
          ? walk
          : undefined,
      );
    },
    (value) => trip.keeps(value),
  );
  return stores.every((walk) => walk !== undefined) ? stores : undefined;
}

function lowestOfEach(walks: readonly Walk[]): Walk[] {
  return [...new Map(walks.toSorted((a, b) => b.offset - a.offset).map((walk) => [walk.key, walk])).values()];
}

/** By their bases, the loads of each trip that no store to a fixed address can hit. One that another needs comes first. */
function groupLoads(trip: Trip, fixed: readonly Walk[]): Map<string, Group> {
  const groups = new Map<string, Group>();
  const note = (node: Expression, bonus: number): Expression => {
    if (
      node.kind !== 'load' ||
      !trip.keeps(node) ||
      !loadsIn(node.address).every((inner) => groupOf(inner, groups))
    )
      return node;
    const { terms, offset } = sumOf(node.address);
    const key = keyOf(terms);
    const isSafe = fixed.every((store) => store.key === key && store.offset !== offset);
    if (!isSafe || terms.length === 0 || offset < 0 || offset > LARGEST_OFFSET) return node;
    const group = groups.get(key) ?? { terms, loads: new Map<number, Load>(), saving: 0 };
    groups.set(key, group).get(key)?.loads.set(offset, node);
    group.saving +=
      bonus + Math.min(Math.max(offset, 1), 3) + countNodes(expressionOf({ terms, offset: 0 })) - 1;
    return node;
  };
  for (const block of trip.certain)
    for (const step of [...block.statements, block.terminator]) {
      const bonus = step === trip.blocks.at(-1)?.terminator ? FIXED_BOUND : 0;
      for (const operand of operandsOf(step)) rewrite(operand, (node) => note(node, bonus));
    }
  return groups;
}

/** Those that pay, with those that their addresses need, and all that the stores' addresses need. */
function choose(groups: ReadonlyMap<string, Group>, stores: readonly Walk[]): Group[] {
  const needsOf = ({ terms }: Pick<Sum, 'terms'>): (Group | undefined)[] =>
    terms.flatMap(({ value }) => loadsIn(value)).map((load) => groupOf(load, groups));
  const chosen = new Set([
    ...[...groups.values()].filter(({ saving }) => saving >= LEAST_SAVING),
    ...stores.flatMap(needsOf),
  ]);
  for (const group of chosen) if (group) for (const needed of needsOf(group)) chosen.add(needed);
  return chosen.has(undefined) ? [] : [...groups.values()].filter((group) => chosen.has(group));
}

function groupOf(load: Load, groups: ReadonlyMap<string, Group>): Group | undefined {
  const { terms, offset } = sumOf(load.address);
  const group = groups.get(keyOf(terms));
  return group?.loads.has(offset) ? group : undefined;
}

function nameOf({ address }: Load): string {
  const { terms, offset } = sumOf(address);
  return `${keyOf(terms)} ${offset}`;
}

function loadsIn(expression: Expression): Load[] {
  const loads: Load[] = [];
  visit(expression, (node) => node.kind === 'load' && loads.push(node));
  return loads;
}
