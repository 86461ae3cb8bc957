import { KBD } from '@n2t/hack';
import type { Ending } from '@n2t/runner';
import { compareText } from '@n2t/source';
import type { Program } from '@n2t/toolchain';
import { TOP_LEVEL } from '@n2t/translator';
import type { VmProgram } from '@n2t/vm';
import { codeMapOf } from '../code-map';
import { type TracedOptions, TracedSession } from '../traced-session';
import { type CallNode, CallTree, type Tally } from './call-tree';
import { type Shadow, shadowOf } from './shadow';
import { sizesOf } from './sizes';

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
    const sizes =
      program.kind === 'hack'
        ? sizesOf(codeMapOf(program))
        : [...namesOf(program.vm)].map((name) => ({ name, words: 0 }));
    const functions = sizes.map(({ name, words }) => ({ name, ...tree.tallyOf(name), words }));
    functions.sort((a, b) => b.own - a.own || b.words - a.words || compareText(a.name, b.name));
    return { cycles: this.shadow.machine.cycles, functions, tree: tree.root };
  }
}

function namesOf({ reachable }: VmProgram): Set<string> {
  return new Set([...reachable].map(({ name = TOP_LEVEL }) => name));
}
