import { estimateWeights, TRIPS } from '../analysis/weights';
import type { Block } from '../ir/ir';
import type { Module } from '../ir/module';

const LARGEST_COPY = 100;

/** Which code is to be made fast and which small, by how often each block is expected to run. */
export class Heat {
  weights = new Map<Block, number>();

  constructor(private readonly coldBelow: number) {}

  get isForSize(): boolean {
    return this.coldBelow === Infinity;
  }

  /** A block that is made after this has no weight until the next time. */
  estimate(module: Module): void {
    this.weights = estimateWeights(module);
  }

  readonly isCold = (block: Block): boolean => this.weightOf(block) < this.coldBelow;
  /** Not cold, and expected to run at all. */
  readonly isWarm = (block: Block): boolean => this.weightOf(block) >= Math.max(this.coldBelow, 1);
  /** Not cold, and in a loop. */
  readonly isHot = (block: Block): boolean => this.weightOf(block) >= Math.max(this.coldBelow, TRIPS);
  /** Not cold, and in a loop within another. */
  readonly isVeryHot = (block: Block): boolean =>
    this.weightOf(block) >= Math.max(this.coldBelow, TRIPS ** 2);

  /** The size of the largest function to inline at a call of this weight. */
  readonly sizeWorthCopying = (weight: number): number =>
    weight < Math.max(this.coldBelow, TRIPS) ? 0 : Math.min(LARGEST_COPY, 10 * Math.log2(weight));

  private weightOf(block: Block): number {
    return this.weights.get(block) ?? 0;
  }
}
