import {
  type Ending,
  HEAP,
  type JumpTarget,
  KBD,
  Pointer,
  SCREEN,
  STACK,
  type VmProgram,
} from '@n2t/toolchain';
import { hasStaticFrames } from '../code-map';
import { TracedSession } from '../traced-session';
import type { AssemblyText } from './assembly-text';
import { boot } from './bootstrap';
import { byAnchors } from './by-anchors';
import { byStates, catchesUpLater } from './by-states';
import { byJumps, byWrites } from './by-writes';
import { anchorsOfComments } from './comment-anchors';
import { diagnose } from './diagnose';
import { explain, type Finding } from './explain';
import { wrongFrame } from './mistakes';
import { Pair, type Trial } from './pair';
import { type Alignment, blameLastJump, type Parting } from './parting';
import { anchorsOfFunctions, anchorsOfLabels, findFunctions } from './symbol-anchors';

const DEFAULT_CYCLES = 20_000_000;
/** What the stack holds for a second run. It is no zero, no truth value and no small number. */
const RUBBISH = 21845;

export interface VerifyOptions {
  readonly set?: Trial['set'];
  readonly cycles?: number;
  readonly jumpTarget?: JumpTarget;
}

/** What the two were lined up by. */
export type Method = 'comments' | 'symbols' | 'writes';

export type Verdict = { readonly method: Method; readonly commands: number; readonly cycles: number } & (
  | { readonly status: 'agreed' }
  /** They agreed until the cycles ran out, or the VM code waited for a key. */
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

  constructor(
    vm: VmProgram,
    text: AssemblyText,
    { set = [], cycles = DEFAULT_CYCLES, jumpTarget }: VerifyOptions,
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
  }

  judge(): Verdict {
    const { method, pair, parting: found } = this.compare();
    const parting = this.narrow(found, method);
    const { reference, candidate } = parting?.pair ?? pair;
    const isCutShort = candidate.stop === 'limit' && method !== 'writes';
    const commands = isCutShort ? Math.max(0, pair.agreedAt) : reference.vm.cycles;
    const counts = { method, commands, cycles: candidate.computer.cycles };
    if (parting) return { ...counts, status: 'parted', finding: explain(parting, found ?? parting) };
    if (candidate.stop === 'limit') return { ...counts, status: 'limit', reason: 'cycles' };
    if (reference.hasReturned || this.ending.status === 'halted') return { ...counts, status: 'agreed' };
    return { ...counts, ...this.ending };
  }

  /** The finest alignment decides, unless it is in doubt and a coarser one finds the two in full agreement later. */
  private compare(): Attempt {
    const [finest, ...coarser] = this.alignments();
    let best = { method: finest[0], ...this.run(finest[1]) };
    for (const [method, alignment] of coarser) {
      if (!best.parting?.isDoubtful) break;
      const attempt = { method, ...this.run(alignment) };
      if (attempt.pair.agreedAt >= best.pair.reference.vm.cycles) best = attempt;
    }
    return best;
  }

  private *alignments(): Generator<[Method, Alignment], void, void> {
    const { trial, functions } = this;
    const { vm, text } = trial;
    if (hasStaticFrames(text.rom)) return yield ['writes', byWrites(SCREEN)];
    const [comments, entries] = [anchorsOfComments(vm, text, functions), anchorsOfFunctions(functions)];
    const labels = anchorsOfLabels(vm, text, functions);
    if (comments) yield ['comments', byAnchors(comments, true)];
    if (labels.size > 0) yield ['symbols', byAnchors(new Map([...entries, ...labels]), false)];
    if (entries.size > 0) yield ['symbols', byAnchors(entries, false)];
    if (entries.size + labels.size === 0) yield ['writes', byJumps];
    yield ['writes', byWrites(HEAP)];
    yield ['writes', byWrites(KBD)];
  }

  /** Picks one command out of a range. Between two symbols, it may also find a fault that was covered up by the next. */
  private narrow(coarse: Parting | undefined, method: Method): Parting | undefined {
    const isExact = coarse ? coarse.first === coarse.last : method === 'comments';
    if (isExact || hasStaticFrames(this.trial.text.rom)) return coarse;
    const { parting: fine } = this.run(byStates);
    if (!coarse)
      return fine?.kind === 'values' && fine.blamed && wrongFrame(fine, fine.blamed) ? fine : undefined;
    if (!coarse.last) return coarse;
    // If the state of every command came, it is the last one's jump that went wrong.
    if (!fine?.blamed || fine.blamed.step > coarse.last.step)
      return coarse.kind === 'astray' && method !== 'writes' ? blameLastJump(coarse) : coarse;
    if (fine.kind === 'values' && isPlainlyWrong(fine)) return fine;
    const { step, command } = fine.blamed;
    // Only at a symbol is a later agreement sure to be no accident.
    if (method !== 'writes' && step <= coarse.pair.agreedAt) return coarse;
    const hasEnded = fine.pair.candidate.stop === 'end' && fine.writes.length === 0;
    const again = command.kind === 'push' && !hasEnded ? this.run(byStates).parting : undefined;
    return again && catchesUpLater(again) ? coarse : fine;
  }

  private run(alignment: Alignment): Omit<Attempt, 'method'> {
    const pair = new Pair(this.trial);
    return { pair, parting: boot(pair, this.functions) ?? alignment(pair) };
  }
}

/** No optimisation would leave this: a known mistake, or all as it should be but for one word that it has written. */
function isPlainlyWrong(parting: Parting): boolean {
  const [{ address, writer }, ...others] = parting.differences;
  return (
    diagnose(parting)?.cause !== undefined ||
    (others.length === 0 && address !== Pointer.SP && writer !== undefined)
  );
}
