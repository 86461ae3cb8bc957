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

/** One activation of a function. It is kept for the next that comes by the same chain of calls. */
interface Activation {
  readonly name: string;
  readonly node: CallNode;
  account: Account;
  readonly caller: Activation | undefined;
  callees: Map<string, Activation> | undefined;
  /** A loop calls the same function again and again, and this saves looking for it. */
  lastCallee: Activation | undefined;
  /** It stands for every callee that came too late to get a node. */
  spare: Activation | undefined;
}

/** Takes calls, returns and cycles as they happen, and adds them up by function and by chain of calls. */
export class CallTree {
  readonly root: CallNode = { name: '(root)', children: new Map(), own: 0 };
  private readonly accounts = new Map<string, Account>();
  private top = activationOf(this.root.name, this.root, newAccount(), undefined);
  private nodeCount = 0;
  private now = 0;

  enter(name: string, isCall = true): void {
    const caller = this.top;
    const last = caller.lastCallee;
    this.top = last?.name === name ? last : (caller.callees?.get(name) ?? this.firstCall(name));
    const { account, node } = this.top;
    if (node !== caller.node) caller.lastCallee = this.top;
    if (isCall) account.calls++;
    if (account.activations++ === 0) account.since = this.now;
  }

  leave(): void {
    const { account, caller } = this.top;
    if (!caller) return;
    if (--account.activations === 0) account.total += this.now - account.since;
    this.top = caller;
  }

  spend(cycles: number): void {
    const { node, account } = this.top;
    node.own += cycles;
    account.own += cycles;
    this.now += cycles;
  }

  tallyOf(name: string): Tally {
    const { own = 0, total = 0, calls = 0, activations = 0, since = 0 } = this.accounts.get(name) ?? {};
    return { own, total: total + (activations > 0 ? this.now - since : 0), calls };
  }

  private firstCall(name: string): Activation {
    const caller = this.top;
    let account = this.accounts.get(name);
    if (!account) this.accounts.set(name, (account = newAccount()));
    if (this.nodeCount >= MOST_NODES) {
      caller.spare ??= activationOf('', caller.node, account, caller);
      caller.spare.account = account;
      return caller.spare;
    }
    this.nodeCount++;
    const callee = activationOf(name, { name, children: new Map(), own: 0 }, account, caller);
    caller.node.children.set(name, callee.node);
    (caller.callees ??= new Map()).set(name, callee);
    return callee;
  }
}

function newAccount(): Account {
  return { own: 0, total: 0, calls: 0, activations: 0, since: 0 };
}

function activationOf(
  name: string,
  node: CallNode,
  account: Account,
  caller: Activation | undefined,
): Activation {
  return { name, node, account, caller, callees: undefined, lastCallee: undefined, spare: undefined };
}
