import { Field, stopsAt } from '../predecode';
import { Calls, guessTarget, isCall } from './calls';
import { type Choice, choiceAt } from './choice';
import type { Terrain } from './terrain';

const LONGEST_BLOCK = 256;
const DEEPEST_INLINING = 8;
/** A way that is taken this often, or more, is as likely as the code before it, since such ways tend to meet again. */
const USUAL_SHARE = 0.5;
/** The profile may be from another phase of the program, so no way that it has seen counts for less than this. */
const RAREST_WAY = 0.03;
/** The weight of each entry of a jump table. */
const TABLE_ENTRY = 0.5;
const LEAST_LIKELIHOOD = 0.005;

/** How far a region may reach. */
export interface Bounds {
  /** In instructions. */
  readonly size: number;
  /** Whether an address is left to another region. */
  endsAt(address: number, isInlined: boolean): boolean;
}

/** Instructions that run one after the other, within one chain of inlined calls. Only the last can be a jump. */
export class Block {
  /** The address after its last instruction. */
  end: number;
  /** Where it goes without jumping, or after its choice. A way with no block leads out of the region. */
  next: Block | undefined;
  /** Where it is expected to jump. */
  targets: Block[] = [];
  choice: Choice | undefined;

  constructor(
    readonly start: number,
    readonly calls: Calls,
  ) {
    this.end = start;
  }
}

/** A way out of a block that may yet be followed. */
interface Lead {
  readonly from: Block;
  readonly way: 'next' | 'target';
  readonly address: number;
  readonly calls: Calls;
  readonly likelihood: number;
  readonly lastJump: number;
}

/**
 * Follows the ways that the profile has seen from `head`, the likeliest first, until the region is full. Gives an
 * empty block that leads to the head.
 */
export function growGraph(head: number, terrain: Terrain, bounds: Bounds): Block {
  const entry = new Block(head, new Calls());
  const blocks = new Map<Calls, Map<number, Block>>();
  const leads: Lead[] = [
    { from: entry, way: 'next', address: head, calls: entry.calls, likelihood: 1, lastJump: -1 },
  ];
  for (let size = 0; leads.length > 0;) {
    const lead = takeLikeliest(leads);
    const { from, way, address, calls } = lead;
    const known = blocks.get(calls) ?? new Map<number, Block>();
    blocks.set(calls, known);
    const isWanted = size < bounds.size && lead.likelihood >= LEAST_LIKELIHOOD;
    if (!known.has(address) && isWanted && !bounds.endsAt(address, calls.outer !== undefined)) {
      const block = new Block(address, calls);
      known.set(address, block);
      leads.push(...scan(block, lead, terrain));
      size += block.end - address + (block.choice ? block.choice.otherwise.length : 0);
    }
    // If the head starts an inner loop, the loop around it gets a head of its own.
    const isOuterLoop =
      address === head && !calls.outer && from !== entry && (way === 'next' || from.end <= head);
    const to = isOuterLoop ? entry : known.get(address);
    if (way === 'next') from.next = to;
    else if (to) from.targets.push(to);
  }
  return entry;
}

function takeLikeliest(leads: Lead[]): Lead {
  let best = 0;
  for (let index = 1; index < leads.length; index++)
    if (leads[index].likelihood > leads[best].likelihood) best = index;
  return leads.splice(best, 1)[0];
}

/** Finds where the block ends, and gives the ways out of it. */
function scan(block: Block, arrival: Lead, terrain: Terrain): Lead[] {
  const { code, profile } = terrain;
  const onwards = { ...arrival, from: block, way: 'next' } as const;
  let a: number | undefined;
  do {
    if (stopsAt(code, block.end)) return [];
    const word = code[block.end++];
    if (word < 0 && word & Field.Jump)
      return leadsOfJump(block, word & Field.JumpToResult ? undefined : a, onwards, terrain);
    a = word >= 0 ? word : word & Field.WriteA ? undefined : a;
  } while (!profile.isJumpTarget(block.end) && block.end % LONGEST_BLOCK !== 0);
  return [{ ...onwards, address: block.end }];
}

function leadsOfJump(block: Block, target: number | undefined, onwards: Lead, terrain: Terrain): Lead[] {
  const { code, profile } = terrain;
  const { calls, end } = block;
  const jump = end - 1;
  const address = target ?? guessTarget(code, jump, calls, onwards.lastJump);
  const taking = (to: number): Lead => ({
    ...onwards,
    way: 'target',
    address: to,
    calls: calls.afterJumpTo(to),
    lastJump: jump,
  });

  if ((code[jump] & Field.Jump) === Field.Jump) {
    if (address === undefined) {
      const likelihood = onwards.likelihood * TABLE_ENTRY;
      return profile.tableOf(jump).map((entry) => ({ ...taking(entry), likelihood }));
    }
    if (address === end || !isCall(code, jump)) return [taking(address)];
    const isInlined = calls.depth < DEEPEST_INLINING && !calls.includes(jump);
    return isInlined ? [{ ...taking(address), calls: calls.afterCall(jump) }] : [];
  }

  block.choice = target === undefined ? undefined : choiceAt(jump, target, terrain);
  if (block.choice) return [{ ...onwards, address: block.choice.meeting }];
  const [taken, notTaken] = [profile.taken[jump], profile.notTaken[jump]];
  const weighed = (lead: Lead, count: number): Lead[] => {
    const weight = Math.max(RAREST_WAY, Math.min(1, count / (taken + notTaken) / USUAL_SHARE));
    return count === 0 ? [] : [{ ...lead, likelihood: lead.likelihood * weight }];
  };
  return [
    ...weighed({ ...onwards, address: end }, notTaken),
    ...(address === undefined ? [] : weighed(taking(address), taken)),
  ];
}
