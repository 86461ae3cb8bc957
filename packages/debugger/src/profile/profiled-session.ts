import { KBD } from '@n2t/hack';
import { type Ending, type Machine, targetFor } from '@n2t/runner';
import { compareText } from '@n2t/source';
import type { Program } from '@n2t/toolchain';
import { TOP_LEVEL } from '@n2t/translator';
import { codeMapOf } from '../code-map';
import { type TracedOptions, TracedSession } from '../traced-session';
import { type CallNode, CallTree, type Tally } from './call-tree';
import { type Follower, followerFor } from './followers';

/** Some tens of milliseconds. */
const STINT = 2 ** 21;

export interface FunctionProfile extends Tally {
  readonly name: string;
  readonly words: number;
}

export interface Profile {
  readonly cycles: number;
  /** The one with the most cycles of its own comes first. */
  readonly functions: readonly FunctionProfile[];
  readonly tree: CallNode;
}

/**
 * A session that counts every cycle. A second machine goes over each slice again, a jump at a time, so the counts
 * are exact, and the session stays free to look ahead and to go back within its slice.
 */
export class ProfiledSession extends TracedSession {
  private readonly shadow: Machine;
  private readonly tree = new CallTree();
  private readonly follow: Follower;
  private ending: Ending | undefined;

  constructor(program: Program, options: TracedOptions = {}) {
    super(program, options);
    this.shadow = targetFor(program, { ...options, engine: 'interpreter' }).machine;
    this.follow = followerFor(program, this.shadow, this.tree);
  }

  override advance(): Ending | undefined {
    const { machine, shadow } = this;
    if (shadow.cycles === machine.cycles) {
      shadow.ram[KBD] = machine.ram[KBD];
      this.ending = super.advance();
    }
    for (const end = Math.min(machine.cycles, shadow.cycles + STINT); shadow.cycles < end;) {
      const { pc, cycles } = shadow;
      shadow.runToJump(end - cycles);
      if (shadow.cycles === cycles) shadow.stepOverBreakpoint();
      if (shadow.cycles === cycles) throw new Error(`the profiler is stuck at ${pc}`);
      this.follow(pc, shadow.cycles - cycles);
    }
    return shadow.cycles === machine.cycles ? this.ending : undefined;
  }

  /** After an interrupt, the session may be a slice ahead of the counts. */
  profile(): Profile {
    const { program, tree } = this;
    const words = new Map<string, number>();
    if (program.kind === 'hack')
      for (const { name } of codeMapOf(program).sections) words.set(name, (words.get(name) ?? 0) + 1);
    else for (const { name = TOP_LEVEL } of program.vm.reachable) words.set(name, 0);
    const functions = [...words].map(([name, size]) => ({ name, ...tree.tallyOf(name), words: size }));
    functions.sort((a, b) => b.own - a.own || b.words - a.words || compareText(a.name, b.name));
    return { cycles: this.shadow.cycles, functions, tree: tree.root };
  }
}
