/** Recursion through several functions can take a new path at each call. Beyond this, callers get the cycles. */
const MOST_NODES = 200_000;

/** A function as it was reached by one chain of calls. */
export interface CallNode {
  readonly name: string;
  readonly children: Map<string, CallNode>;
  own: number;
}

export interface Tally {
  own: number;
  /** With what it called. Recursion counts once. */
  total: number;
  calls: number;
}

interface Account extends Tally {
  activations: number;
  /** When the outermost activation began. */
  since: number;
}

/** Takes calls, returns and cycles as they happen, and adds them up by function and by chain of calls. */
export class CallTree {
  readonly root: CallNode = { name: '(root)', children: new Map(), own: 0 };
  private readonly accounts = new Map<string, Account>();
  private readonly open: { readonly node: CallNode; readonly account: Account }[] = [];
  private nodeCount = 0;
  private now = 0;

  enter(name: string, isCall = true): void {
    let account = this.accounts.get(name);
    if (!account)
      this.accounts.set(name, (account = { own: 0, total: 0, calls: 0, activations: 0, since: 0 }));
    if (isCall) account.calls++;
    if (account.activations++ === 0) account.since = this.now;

    const parent = this.open.at(-1)?.node ?? this.root;
    let node = parent.children.get(name);
    if (!node && this.nodeCount++ < MOST_NODES)
      parent.children.set(name, (node = { name, children: new Map(), own: 0 }));
    this.open.push({ node: node ?? parent, account });
  }

  leave(): void {
    const account = this.open.pop()?.account;
    if (account && --account.activations === 0) account.total += this.now - account.since;
  }

  spend(cycles: number): void {
    const { node, account } = this.open[this.open.length - 1];
    node.own += cycles;
    account.own += cycles;
    this.now += cycles;
  }

  tallyOf(name: string): Tally {
    const { own = 0, total = 0, calls = 0, activations = 0, since = 0 } = this.accounts.get(name) ?? {};
    return { own, total: total + (activations > 0 ? this.now - since : 0), calls };
  }
}
