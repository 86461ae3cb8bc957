import { ROM_SIZE } from '@n2t/hack';
import { stopsAt } from '../predecode';
import type { Profile } from '../profile';
import type { State } from '../state';
import { emitRegion } from './emit-region';
import { growRegion, type Terrain } from './grow-region';
import { type Compiled, instantiate, LEAVE } from './module';
import type { Region } from './region';

/** Each module keeps a copy of the table, so it is kept small. When it is full, compiling starts afresh. */
const TABLE_SIZE = 4096;
const MOST_MODULES = 256;
/** Instructions in one module: a batch is cheaper than many modules, but the program waits for it. */
const BATCH_SIZE = 6000;
const FAILURES_BEFORE_RECOMPILING = 50;

/** The compiled regions, and the choice of which to compile next. */
export class CodeCache {
  /** By slot. */
  functions: Compiled[] = [];
  private heads: number[] = [];
  private table: WebAssembly.Table | undefined;
  private moduleCount = 0;
  private readonly terrain: Terrain;
  private readonly failures = new Uint16Array(ROM_SIZE);

  constructor(
    private readonly state: State,
    code: Int16Array,
    profile: Profile,
    private readonly memory: WebAssembly.Memory,
  ) {
    const [loopHeads, careful] = [new Uint8Array(ROM_SIZE + 1), new Uint8Array(ROM_SIZE)];
    this.terrain = {
      code,
      profile,
      stackEnd: state.stackEnd,
      floors: state.floors,
      watchable: state.watchable,
      loopHeads,
      careful,
    };
    this.clear();
  }

  /** Compiles one module from the hot addresses, and says whether there was anything to compile. */
  compile(hot: readonly number[]): boolean {
    if (hot.length === 0) return false;
    if (this.heads.length >= TABLE_SIZE || this.moduleCount >= MOST_MODULES) this.clear();
    const regions = this.growBatch(hot);
    if (regions.length === 0) return false;

    const { slots } = this.state;
    const bodies = regions.map((region) => emitRegion(region, slots[region.head]));
    const table = (this.table ??= new WebAssembly.Table({ element: 'anyfunc', initial: TABLE_SIZE }));
    const [leave, ...compiled] = instantiate(bodies, this.memory, table);
    if (this.moduleCount++ === 0) table.set(LEAVE, leave);
    regions.forEach(({ head }, index) =>
      table.set(slots[head], (this.functions[slots[head]] = compiled[index])),
    );
    return true;
  }

  /** A guard that keeps failing was wrong to expect plain RAM, so its region is dropped, to be compiled without it. */
  noteFailedGuard(slot: number, pc: number): void {
    if (++this.failures[pc] < FAILURES_BEFORE_RECOMPILING) return;
    this.terrain.careful[pc] = 1;
    const head = this.heads[slot];
    if (this.state.slots[head] === slot) this.state.slots[head] = 0;
  }

  private growBatch(hot: readonly number[]): Region[] {
    const { slots } = this.state;
    const { code } = this.terrain;
    const regions: Region[] = [];
    const covered = new Set<number>();
    let size = 0;
    for (const head of hot) {
      if (size >= BATCH_SIZE || this.heads.length >= TABLE_SIZE) break;
      if (covered.has(head) || slots[head] !== 0 || stopsAt(code, head)) continue;
      const { region, covers } = growRegion(head, this.terrain);
      slots[head] = this.heads.push(head) - 1;
      regions.push(region);
      size += region.size;
      for (const address of covers) covered.add(address);
    }
    return regions;
  }

  private clear(): void {
    this.state.slots.fill(0);
    this.functions = [];
    this.heads = [-1];
    this.table = undefined;
    this.moduleCount = 0;
  }
}
