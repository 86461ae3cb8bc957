/** Disjoint sets of the numbers from 0. */
export class UnionFind {
  private readonly parents: number[] = [];

  constructor(size = 0) {
    while (this.parents.length < size) this.add();
  }

  add(): number {
    return this.parents.push(this.parents.length) - 1;
  }

  find(member: number): number {
    const { parents } = this;
    while (parents[member] !== member) member = parents[member] = parents[parents[member]];
    return member;
  }

  /** The first one's representative stands for both. */
  join(kept: number, other: number): void {
    this.parents[this.find(other)] = this.find(kept);
  }
}
