import { ROM_SIZE } from '@n2t/hack';

/** Compiling an instruction costs about as much as interpreting it this many times. */
const HOT_ARRIVALS = 200;

/** What the interpreter has seen, from which the JIT chooses what to compile. */
export class Profile {
  /** By the address of a jump. */
  readonly taken = new Uint32Array(ROM_SIZE);
  readonly notTaken = new Uint32Array(ROM_SIZE);
  /** By the address arrived at, since it was last offered for compiling. */
  readonly arrivals = new Uint32Array(ROM_SIZE + 1);
  /** By the target of a computed jump: where the next one went, and how many times in a row. */
  private readonly followers = new Uint16Array(ROM_SIZE + 1);
  private readonly streaks = new Uint32Array(ROM_SIZE + 1);
  private lastComputedTarget = 0;
  private readonly hot: number[] = [];
  private readonly threshold: number;

  constructor(eager: boolean) {
    this.threshold = eager ? 1 : HOT_ARRIVALS;
  }

  arriveAt(address: number): void {
    if (++this.arrivals[address] === this.threshold) this.hot.push(address);
  }

  noteComputedJump(target: number): void {
    const previous = this.lastComputedTarget;
    this.streaks[previous] = this.followers[previous] === target ? this.streaks[previous] + 1 : 0;
    this.followers[previous] = this.lastComputedTarget = target;
  }

  /** Where the next computed jump goes after one to `target`, if that is steady. */
  followerOf(target: number): number | undefined {
    return this.streaks[target] >= this.threshold / 8 ? this.followers[target] : undefined;
  }

  /** The addresses that have earned compiling, hottest first. One that is then passed over can earn it again. */
  takeHot(): number[] {
    const { arrivals } = this;
    const ready = this.hot.splice(0).sort((a, b) => arrivals[b] - arrivals[a]);
    for (const address of ready) arrivals[address] = 0;
    return ready;
  }
}
