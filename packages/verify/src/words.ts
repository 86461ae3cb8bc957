import { RAM_SIZE } from '@n2t/hack';

/** A set of RAM addresses that is quick to add to and to empty. */
export class Words {
  readonly list: number[] = [];
  private readonly isListed = new Uint8Array(RAM_SIZE);

  add(address: number): void {
    if (this.isListed[address] !== 0) return;
    this.isListed[address] = 1;
    this.list.push(address);
  }

  /** Takes addresses out until one is `kept`, and says whether none was. */
  emptyUnless(kept: (address: number) => boolean): boolean {
    const { list } = this;
    for (; list.length > 0 && !kept(list[list.length - 1]); list.pop())
      this.isListed[list[list.length - 1]] = 0;
    return list.length === 0;
  }
}
