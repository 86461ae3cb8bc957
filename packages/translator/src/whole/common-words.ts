// Puts a parameter in the same word as the variable that is passed to it, so that the call need not copy it. A method
// that calls another on `this` is the usual case. Such a word is common to its procedures, and is in no frame.
import type { CallGraph } from '../analysis/call-graph';
import { type Block, type Invoke, invokesIn, isVariable } from '../ir/ir';
import { type Module, nameOf } from '../ir/module';
import { targetOf, visitOperands } from '../ir/walk';
import { memoise } from '../memoise';
import type { Webs } from './webs';

/** Each takes a word from the stack, which recursion may need. */
const MOST_COMMON_WORDS = 64;
/** Bounds the work of trying to add one more. */
const MOST_MEMBERS = 200;

/** A web of one procedure. */
interface Member {
  readonly procedure: string;
  readonly web: number;
  word: Word;
}

/** A call's write to a parameter. Sets of procedures have a bit for each. */
interface Pass {
  readonly caller: bigint;
  /** If the argument is a bare variable. */
  readonly from: Member | undefined;
  /** What the caller still needs then. */
  readonly needed: readonly Member[];
}

interface Word {
  readonly members: Member[];
  readonly passes: Pass[];
  /** The procedures that assign to it; and those that may run while a caller needs what it holds. */
  assigners: bigint;
  crossed: bigint;
}

/** For each procedure, the webs that are in a common word, and that word's number. */
export function findCommonWords(
  module: Module,
  graph: CallGraph,
  websOf: (procedure: string) => Webs,
  worthOf: (block: Block) => number,
): Map<string, Map<number, number>> {
  const wishes = listWishes(module, graph, websOf, worthOf);
  const merge = (kept: Word, other: Word): boolean => {
    if (kept === other || !canMerge(kept, other, websOf)) return false;
    for (const member of other.members) member.word = kept;
    kept.members.push(...other.members);
    kept.passes.push(...other.passes);
    kept.assigners |= other.assigners;
    kept.crossed |= other.crossed;
    return true;
  };
  for (const [from, to] of wishes) merge(from.word, to.word);

  const words: Word[] = [];
  for (const word of new Set(wishes.map(([from]) => from.word))) {
    if (word.members.length === 1 || words.some((kept) => merge(kept, word))) continue;
    if (words.length < MOST_COMMON_WORDS) words.push(word);
  }
  const common = new Map([...module.procedures.keys()].map((name) => [name, new Map<number, number>()]));
  words.forEach(({ members }, number) =>
    members.forEach(({ procedure, web }) => common.get(procedure)?.set(web, number)),
  );
  return common;
}

/** The pairs of an argument and its parameter, from the one that would save most. */
function listWishes(
  module: Module,
  { groups, callees, recursive }: CallGraph,
  websOf: (procedure: string) => Webs,
  worthOf: (block: Block) => number,
): [from: Member, to: Member][] {
  const bits = new Map([...module.procedures.keys()].map((name, index) => [name, 1n << BigInt(index)]));
  const reaches = new Map<string, bigint>();
  for (const group of groups) {
    const reached = group.flatMap((name) => [
      bits.get(name),
      ...[...(callees.get(name) ?? [])].map((each) => reaches.get(each)),
    ]);
    const all = reached.reduce((sum: bigint, each) => sum | (each ?? 0n), 0n);
    for (const name of group) reaches.set(name, all);
  }

  const membersOf = memoise((procedure: string) =>
    memoise((web: number): Member => {
      const word: Word = { members: [], passes: [], assigners: 0n, crossed: 0n };
      return word.members[word.members.push({ procedure, web, word }) - 1];
    }),
  );
  const memberFor = (procedure: string, variable: number): Member =>
    membersOf(procedure)(websOf(procedure).of(variable));
  // A recursive procedure saves its variables around calls, which takes its own frame.
  const isFree = ({ procedure, web }: Member): boolean =>
    !recursive.has(procedure) && !websOf(procedure).isLoner(web);
  const worths = memoise<Member, Map<Member, number>>(() => new Map());
  const sources = new Set<Member>();

  const noteCall = (name: string, invoke: Invoke, worth: number): void => {
    const outlasting =
      websOf(name)
        .liveAcross.get(invoke)
        ?.map((variable) => memberFor(name, variable)) ?? [];
    for (const { word } of outlasting) word.crossed |= reaches.get(invoke.callee) ?? 0n;
    const { parameters } = module.get(invoke.callee);
    invoke.arguments.forEach((value, position) => {
      const to = memberFor(invoke.callee, parameters[position].index);
      const from = isVariable(value) ? memberFor(name, value.index) : undefined;
      const needed = [...outlasting];
      const others = { ...invoke, arguments: invoke.arguments.toSpliced(position, 1) };
      visitOperands(others, (node) => isVariable(node) && needed.push(memberFor(name, node.index)));
      to.word.passes.push({ caller: bits.get(name) ?? 0n, from, needed });
      if (!from || !isFree(from) || !isFree(to)) return;
      worths(from).set(to, (worths(from).get(to) ?? 0) + worth);
      sources.add(from);
    });
  };
  for (const procedure of module.procedures.values()) {
    const name = nameOf(procedure);
    for (const block of procedure.blocks) {
      for (const invoke of invokesIn(block)) noteCall(name, invoke, worthOf(block));
      for (const statement of block.statements) {
        const target = targetOf(statement);
        if (!isVariable(target)) continue;
        const member = memberFor(name, target.index);
        const isIdle =
          statement.kind === 'assign' &&
          isVariable(statement.value) &&
          memberFor(name, statement.value.index) === member;
        if (!isIdle) member.word.assigners |= bits.get(name) ?? 0n;
      }
    }
  }
  return [...sources]
    .flatMap((from) => [...worths(from)].map(([to, worth]) => ({ from, to, worth })))
    .sort((a, b) => b.worth - a.worth)
    .map(({ from, to }) => [from, to]);
}

/** Nothing may write the word while anything that is running still needs what it holds. */
function canMerge(first: Word, second: Word, websOf: (procedure: string) => Webs): boolean {
  const crossed = first.crossed | second.crossed;
  if ((first.assigners | second.assigners) & crossed) return false;
  if (first.members.length + second.members.length > MOST_MEMBERS) return false;
  const isIn = (member: Member | undefined): boolean => member?.word === first || member?.word === second;
  const clobbers = ({ caller, from, needed }: Pass): boolean =>
    !isIn(from) && ((caller & crossed) !== 0n || needed.some(isIn));
  const areRivals = (a: Member, b: Member): boolean =>
    a.procedure === b.procedure && websOf(a.procedure).areRivals(a.web, b.web);
  return (
    !first.passes.some(clobbers) &&
    !second.passes.some(clobbers) &&
    !first.members.some((a) => second.members.some((b) => areRivals(a, b)))
  );
}
