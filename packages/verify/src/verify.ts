import { hasStaticFrames, TracedSession } from '@n2t/debugger';
import type { JumpTarget } from '@n2t/emulator';
import { HEAP, KBD, SCREEN, STACK } from '@n2t/hack';
import type { Ending } from '@n2t/runner';
import { Pointer, printCommand, type VmProgram } from '@n2t/vm';
import type { AssemblyText } from './assembly-text';
import { boot } from './bootstrap';
import { byAnchors } from './by-anchors';
import { byStates, MOST_BY_CHANCE } from './by-states';
import { byJumps, byWrites } from './by-writes';
import { anchorsOfComments } from './comment-anchors';
import { doubtOs, explain, type Finding } from './explain';
import { findCoveredFault, mayBeMisplaced, narrow, type StateRun } from './narrow';
import { Pair, type Trial } from './pair';
import type { Alignment, Parting } from './parting';
import { type Anchors, anchorsOfFunctions, anchorsOfLabels, findFunctions } from './symbol-anchors';

const DEFAULT_CYCLES = 20_000_000;
/** What the stack holds for a second run. It is no zero, no truth value and no small number. */
const RUBBISH = 21845;

export interface VerifyOptions {
  readonly set?: Trial['set'];
  readonly cycles?: number;
  readonly jumpTarget?: JumpTarget;
  /** Nobody said which OS the assembly holds, so it may not be the one that the program was linked with. */
  readonly isOsAssumed?: boolean;
}

/** What the two were lined up by. */
export type Method = 'comments' | 'symbols' | 'writes';

export type Verdict = { readonly method: Method; readonly commands: number; readonly cycles: number } & (
  | { readonly status: 'agreed' }
  /** They agreed until the `cycles` or the `addresses` ran out, or the VM code waited for a key. */
  | { readonly status: 'limit'; readonly reason: string }
  | { readonly status: 'parted'; readonly finding: Finding }
  /** They agreed until the VM code itself went wrong. */
  | Extract<Ending, { status: 'fault' }>
);

/** Runs someone's translation beside the VM interpreter. */
export function verify(vm: VmProgram, text: AssemblyText, options: VerifyOptions = {}): Verdict {
  const verdict = new Verification(vm, text, options).judge();
  const hasLocals = vm.routines.some(
    ({ commands: [first] }) => first.kind === 'function' && first.localCount > 0,
  );
  if (verdict.status === 'parted' || !hasLocals) return verdict;

  // A stack full of zeros hides locals that are never zeroed.
  const { set = [] } = options;
  const top = Math.max(STACK, new Map(set).get(Pointer.SP) ?? STACK);
  const rubbish = Array.from({ length: HEAP - top }, (_, index) => [top + index, RUBBISH] as const);
  const second = new Verification(vm, text, { ...options, set: [...rubbish, ...set] }).judge();
  if (second.status !== 'parted') return verdict;
  const note = `this shows when the stack starts out full of ${RUBBISH}: RAM may hold anything at reset`;
  return { ...second, finding: { ...second.finding, notes: [...second.finding.notes, note] } };
}

interface Attempt {
  readonly method: Method;
  readonly pair: Pair;
  readonly parting: Parting | undefined;
}

class Verification {
  private readonly trial: Trial;
  private readonly ending: Ending;
  private readonly functions: ReturnType<typeof findFunctions>;
  private readonly comments: Anchors | undefined;
  private readonly isOsAssumed: boolean;

  constructor(
    vm: VmProgram,
    text: AssemblyText,
    { set = [], cycles = DEFAULT_CYCLES, jumpTarget, isOsAssumed = false }: VerifyOptions,
  ) {
    const alone = new TracedSession({ kind: 'vm', vm }, { set, cycles });
    // With keys yet to come, it stops at a wait for one.
    alone.typist.mayGetMore = true;
    this.ending = alone.runToEnd();
    const { machine } = alone;
    const isInHalt = alone.target.ends.has(machine.pc);
    const ending = this.ending.status !== 'halted' ? 'goes on' : isInHalt ? 'stops' : 'rests';
    this.trial = { vm, text, set, jumpTarget, cycles, steps: machine.cycles, ending };
    this.functions = findFunctions(vm, text);
    this.comments = anchorsOfComments(vm, text, this.functions);
    this.isOsAssumed = isOsAssumed;
  }

  judge(): Verdict {
    const { method, pair, parting: found } = this.compare();
    const parting = this.refine(found, method);
    const { reference, candidate } = parting?.pair ?? pair;
    const isCutShort = candidate.stop === 'limit' && !pair.isWholeProgram;
    const commands = isCutShort ? Math.max(0, pair.agreedAt) : reference.vm.cycles;
    const counts = { method, commands, cycles: candidate.computer.cycles };
    if (parting) return { ...counts, ...this.account(parting, found ?? parting) };
    if (candidate.stop === 'limit')
      return { ...counts, status: 'limit', reason: candidate.isOutOfAddresses ? 'addresses' : 'cycles' };
    if (reference.hasReturned || this.ending.status === 'halted') return { ...counts, status: 'agreed' };
    return { ...counts, ...this.ending };
  }

  /** The translation is not at fault if the VM code has left what the book defines, or may not be if the OS is another. */
  private account(parting: Parting, coarse: Parting) {
    const { pair } = parting.blamed ? parting : coarse;
    const { trespass, borrowedAt } = pair.reference;
    if (trespass && trespass.deed.step > pair.agreedAt) {
      const { command } = trespass.deed;
      const message = `\`${printCommand(command)}\` uses RAM[${trespass.address}], where a translation may keep what it likes`;
      return { status: 'fault', commands: Math.max(0, pair.agreedAt), message, at: command.span } as const;
    }
    const finding = explain(parting, coarse);
    const isInOs = borrowedAt > pair.agreedAt && !this.isSpeltOut(parting);
    return { status: 'parted', finding: this.isOsAssumed && isInOs ? doubtOs(finding) : finding } as const;
  }

  /** The comments have the whole of the function at fault, so it is the same on both sides. */
  private isSpeltOut({ blamed }: Parting): boolean {
    return (
      blamed?.routine.commands.every((each) => each.kind === 'label' || this.comments?.has(each)) ?? false
    );
  }

  /** The finest alignment decides, unless it is in doubt and a coarser one finds the two in full agreement later. */
  private compare(): Attempt {
    const coarser = [...this.alignments()];
    const tryNext = (): Attempt => {
      const [[method, alignment]] = coarser.splice(0, 1);
      return { method, ...this.run(alignment) };
    };
    let best = tryNext();
    if (best.method === 'comments' && this.isRefuted(best.parting)) best = tryNext();
    for (const [method, alignment] of coarser) {
      if (!best.parting?.isDoubtful) break;
      const attempt = { method, ...this.run(alignment) };
      if (attempt.pair.agreedAt >= best.pair.reference.vm.cycles) best = attempt;
    }
    return best;
  }

  /** A comment that is out of place makes a command look wrong. Wrong values are doubted only if every state comes. */
  private isRefuted(parting: Parting | undefined): boolean {
    if (!parting || parting.pair.reference.ended || !mayBeMisplaced(parting)) return false;
    if (parting.kind === 'astray') return true;
    const { pair, parting: later } = this.run(byStates);
    return pair.agreedAt >= (parting.last?.step ?? 0) + (later ? MOST_BY_CHANCE : 0);
  }

  private *alignments(): Generator<[Method, Alignment], void, void> {
    const { trial, functions, comments } = this;
    const { vm, text } = trial;
    if (hasStaticFrames(text.rom)) return yield ['writes', byWrites(SCREEN)];
    const entries = anchorsOfFunctions(functions);
    const labels = anchorsOfLabels(vm, text, functions);
    if (comments) yield ['comments', byAnchors(comments, true)];
    if (labels.size > 0) yield ['symbols', byAnchors(new Map([...entries, ...labels]), false)];
    if (entries.size > 0) yield ['symbols', byAnchors(entries, false)];
    if (entries.size + labels.size === 0) yield ['writes', byJumps];
    yield ['writes', byWrites(HEAP)];
    yield ['writes', byWrites(KBD)];
  }

  private refine(coarse: Parting | undefined, method: Method): Parting | undefined {
    if (hasStaticFrames(this.trial.text.rom)) return coarse;
    const runStates: StateRun = (steps) => this.run(byStates, steps);
    if (coarse) return narrow(coarse, method !== 'writes', runStates);
    return method === 'comments' ? undefined : findCoveredFault(runStates);
  }

  private run(alignment: Alignment, steps = this.trial.steps): Omit<Attempt, 'method'> {
    const pair = new Pair({ ...this.trial, steps });
    return { pair, parting: boot(pair, this.functions) ?? alignment(pair) };
  }
}
