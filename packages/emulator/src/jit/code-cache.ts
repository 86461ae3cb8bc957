import { ROM_SIZE } from '@n2t/hack';
import { stopsAt } from '../predecode';
import { buildRegion } from './build-region';
import { emitRegion } from './emit-region';
import type { Bounds } from './flow-graph';
import { type Compiled, instantiate, LEAVE } from './module';
import type { Pace } from './pace';
import { type Region, Surprise } from './region';
import type { Terrain } from './terrain';

/** Each module keeps a copy of the table, so it is kept small. When it is full, compiling starts afresh. */
const TABLE_SIZE = 4096;
const MOST_MODULES = 256;
/** In instructions. A batch is cheaper than many modules, but the program waits for it. */
const SIZE = { small: 150, large: 3000, batch: 3000 };
/** An address waits for a later batch if the hottest is this many times as hot. */
const WIDEST_SPREAD = 32;

interface Entry {
  readonly head: number;
  /** Large regions are numbered from 1 as they come. A small one has 0. */
  rank: number;
  size: number;
  versions: number;
  /** How many more surprises it takes for the region to be compiled again. */
  patience: number;
}

/**
 * The compiled regions, and the choice of which to compile next. An address first gets a small region, which ends
 * wherever another starts. If that is entered often it gets a large one, which takes in the small ones around it.
 */
export class CodeCache {
  /** By slot. */
  functions: Compiled[] = [];
  /** The most cycles that any region needs to have left in order to start. */
  longestPath = 0;
  private entries: Entry[] = [];
  private readonly stale = new Set<Entry>();
  private table: WebAssembly.Table | undefined;
  private moduleCount = 0;
  private largeCount = 0;
  private readonly failures = new Uint32Array(ROM_SIZE);

  constructor(
    readonly terrain: Terrain,
    private readonly memory: WebAssembly.Memory,
    private readonly pace: Pace,
  ) {
    this.clear();
  }

  /** Compiles one module of what has earned it, and gives the time until the next. */
  compile(): number {
    const { gap, compiling } = this.pace;
    // The gap grows, so that a long run makes few modules.
    return compiling * this.compileModule() + gap * (1 + this.moduleCount / 4);
  }

  private compileModule(): number {
    if (this.entries.length >= TABLE_SIZE || this.moduleCount >= MOST_MODULES) this.clear();
    const { profile, state, code } = this.terrain;
    const { slots } = state;
    const hot = profile.hotAddresses(this.pace.patience, state.rom.length);
    const stale = [...this.stale].map(({ head }) => head);
    const uncompiled = hot.filter((address) => slots[address] === 0 && !stopsAt(code, address));
    const busy = hot.filter((address) => this.earnsPromotion(address));
    const regions = [stale, this.hottestOf(uncompiled), this.hottestOf(busy)].flatMap((heads) =>
      this.buildBatch(heads),
    );
    if (regions.length === 0) return 0;

    const bodies = regions.map((region) =>
      emitRegion(region, slots[region.head], this.entries[slots[region.head]].rank === 0),
    );
    const table = (this.table ??= new WebAssembly.Table({ element: 'anyfunc', initial: TABLE_SIZE }));
    const [leave, ...compiled] = instantiate(bodies, this.memory, table);
    if (this.moduleCount++ === 0) table.set(LEAVE, leave);
    regions.forEach(({ head }, index) =>
      table.set(slots[head], (this.functions[slots[head]] = compiled[index])),
    );
    return regions.reduce((sum, { size }) => sum + size, 0);
  }

  /** The interpreter runs the instruction next, so the profile will know better when the region is compiled again. */
  noteSurprise(slot: number, surprise: Surprise, pc: number): void {
    const entry = this.entries[slot];
    if (surprise === Surprise.Address && ++this.failures[pc] >= this.pace.patience)
      this.terrain.careful[pc] = 1;
    if (--entry.patience === 0) this.stale.add(entry);
  }

  private earnsPromotion(address: number): boolean {
    const { profile, state } = this.terrain;
    const slot = state.slots[address];
    return slot !== 0 && this.entries[slot].rank === 0 && profile.heatOf(address) >= this.pace.promotion;
  }

  private hottestOf(hot: readonly number[]): number[] {
    const { profile } = this.terrain;
    return hot.filter((address) => profile.heatOf(address) * WIDEST_SPREAD >= profile.heatOf(hot[0]));
  }

  private buildBatch(heads: readonly number[]): Region[] {
    const { profile } = this.terrain;
    const regions: Region[] = [];
    let size = 0;
    for (const head of heads) {
      if (size >= SIZE.batch || this.entries.length >= TABLE_SIZE) break;
      const entry = this.entryFor(head);
      if (!entry) continue;
      // Each version gets more patience, so that a surprise that no version can avoid costs few of them.
      entry.patience = this.pace.patience * 2 ** entry.versions++;
      const region = buildRegion(head, this.terrain, this.boundsOf(entry));
      regions.push(region);
      size += entry.size = region.size;
      this.longestPath = Math.max(this.longestPath, region.longestPath);
      for (const address of region.covers) profile.cool(address);
    }
    return regions;
  }

  /** There is none if a region earlier in the batch has taken the address in. */
  private entryFor(head: number): Entry | undefined {
    const { entries } = this;
    const {
      profile,
      state: { slots },
    } = this.terrain;
    if (this.stale.delete(entries[slots[head]])) return entries[slots[head]];
    if (profile.heatOf(head) === 0) return undefined;
    if (slots[head] === 0)
      slots[head] = entries.push({ head, rank: 0, size: 0, versions: 0, patience: 0 }) - 1;
    else entries[slots[head]].rank = ++this.largeCount;
    return entries[slots[head]];
  }

  /** A large region ends at an older one, so that little is compiled twice. It copies one that is short, such as a shared return. */
  private boundsOf({ head, rank }: Entry): Bounds {
    const { slots } = this.terrain.state;
    if (rank === 0)
      return { size: SIZE.small, endsAt: (address) => address !== head && slots[address] !== 0 };
    const endsAt = (address: number, isInlined: boolean): boolean => {
      const other = this.entries[slots[address]];
      return !isInlined && other.rank > 0 && other.rank < rank && other.size > SIZE.small;
    };
    return { size: SIZE.large, endsAt };
  }

  private clear(): void {
    this.terrain.state.slots.fill(0);
    this.functions = [];
    this.entries = [{ head: -1, rank: 0, size: 0, versions: 0, patience: 0 }];
    this.stale.clear();
    this.table = undefined;
    this.moduleCount = 0;
  }
}
