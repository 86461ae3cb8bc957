import { KBD } from '@n2t/hack';
import type { Ending } from '@n2t/runner';
import { compareText } from '@n2t/source';
import type { Program } from '@n2t/toolchain';
import { TOP_LEVEL } from '@n2t/translator';
import { codeMapOf } from '../code-map';
import { type TracedOptions, TracedSession } from '../traced-session';
import { type CallNode, CallTree, type Tally } from './call-tree';
import { type Shadow, shadowOf } from './shadow';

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
 * A session that counts every cycle. A second machine goes over each slice again and reports its calls and
 * returns, so the counts are exact, and the session stays free to look ahead and to go back within its slice.
 */
export class ProfiledSession extends TracedSession {
  private readonly shadow: Shadow;
  private readonly tree = new CallTree();
  private ending: Ending | undefined;

  constructor(program: Program, options: TracedOptions = {}) {
    super(program, options);
    this.shadow = shadowOf(program, options, this.tree);
  }

  override advance(): Ending | undefined {
    const { machine } = this;
    const shadow = this.shadow.machine;
    if (shadow.cycles === machine.cycles) {
      shadow.ram[KBD] = machine.ram[KBD];
      this.ending = super.advance();
    }
    this.shadow.runTowards(machine.cycles);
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
    return { cycles: this.shadow.machine.cycles, functions, tree: tree.root };
  }
}
