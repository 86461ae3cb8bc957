interface Jump {
  readonly before: Jump | undefined;
  readonly from: number;
  readonly to: number;
  readonly computed: boolean;
}

interface Call {
  readonly outer: Call | undefined;
  readonly returnTo: number;
  /** The last jump before it. */
  readonly jumps: Jump | undefined;
}

/** The jumps that a path has taken and the calls that it is inside. It never changes, so paths share it. */
export class Trail {
  constructor(
    private readonly jumps?: Jump,
    private readonly call?: Call,
  ) {}

  /** Where the innermost call is expected to come back to. */
  get expectedReturn(): number | undefined {
    return this.call?.returnTo;
  }

  /**
   * A shared routine is entered many times without a loop, so it is the jump that has to repeat, not its target.
   * Across a computed jump, as in threaded code, only a computed jump counts.
   */
  closesLoop(from: number, to: number, computed: boolean): boolean {
    for (let jump = this.jumps; jump && (computed || !jump.computed); jump = jump.before) {
      if (jump.from === from && jump.to === to) return true;
    }
    return false;
  }

  afterCall(from: number): Trail {
    return new Trail(this.jumps, { outer: this.call, returnTo: from + 1, jumps: this.jumps });
  }

  /** After a return, what the call ran through may run again without being a loop. */
  afterJump(from: number, to: number, computed: boolean): Trail {
    for (let call = this.call; call; call = call.outer)
      if (call.returnTo === to) return new Trail(call.jumps, call.outer);
    return new Trail({ before: this.jumps, from, to, computed }, this.call);
  }
}
